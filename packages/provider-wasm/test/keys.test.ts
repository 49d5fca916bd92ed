import { js } from '@cipherloom/provider-js';
import { createLoom } from 'cipherloom';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { wasm } from '../src/index.ts';

afterEach(() => vi.restoreAllMocks());

/** A provider with instances of its own, and the memory of each. */
async function watched() {
  const memories = [];
  const { Instance } = WebAssembly;
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(
    class {
      constructor(module) {
        this.exports = new Instance(module).exports;
        memories.push(Buffer.from(this.exports.memory.buffer));
      }
    },
  );
  vi.resetModules();
  const fresh = await import('../src/index.ts');
  return { loom: createLoom({ providers: [fresh.wasm], policy: 'legacy' }), memories };
}

describe.each(wasm.blocks)('$name', ({ name, blockSize, keySizes }) => {
  it('keeps keys apart, whatever the order of use and destruction', () => {
    const loom = createLoom({ providers: [wasm, js], policy: 'legacy' });
    const iv = seededBytes(blockSize);
    const open = (slot, seed) => {
      const key = seededBytes(keySizes.at(-(slot % keySizes.length)), seed);
      const spec = { cipher: name, mode: slot % 2 ? 'CTR' : 'CFB' };
      const ciphers = ['wasm', 'js'].map((provider) => loom.cipher(spec, key, { provider }));
      return { ciphers, sessions: ciphers.map((cipher) => cipher.decryptor({ iv })) };
    };
    const action = fc.record({ slot: fc.nat(2), length: fc.nat(1500), replace: fc.boolean() });
    const property = fc.property(fc.array(action, { minLength: 10 }), (actions) => {
      const slots = [0, 1, 2].map((slot) => open(slot, slot));
      for (const { slot, length, replace } of actions) {
        const [ours, theirs] = slots[slot].sessions.map((session) => hex(session.update(seededBytes(length))));
        expect(ours).toBe(theirs);
        if (!replace) continue;
        slots[slot].ciphers[0].destroy();
        slots[slot] = open(slot, length);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 2 });
  });

  it('leaves nothing but its tables in memory after destroy', async () => {
    const { loom, memories } = await watched();
    const key = seededBytes(2 * keySizes.at(-1));
    const single = key.subarray(key.length / 2);
    const unused = loom.blockCipher(name, single);
    expect(memories).toHaveLength(1);
    const [memory] = memories;
    const clean = Buffer.from(memory);
    unused.destroy();

    const [data, iv] = [seededBytes(9600, 2), seededBytes(blockSize, 3)];
    for (const mode of ['CBC', 'CTR', 'CFB8', 'PCBC', ...(blockSize === 16 ? ['XTS', 'GCM'] : [])]) {
      const cipher = loom.cipher({ cipher: name, mode }, mode === 'XTS' ? key : single);
      cipher.decrypt(cipher.encrypt(data, { iv }), { iv });
      expect(memory.equals(clean)).toBe(false);
      cipher.destroy();
      expect(memory.equals(clean), mode).toBe(true);
    }
  });
});

it.each(['chacha20-poly1305', 'xchacha20-poly1305', 'xsalsa20-poly1305', 'rc4'])(
  '%s starts one module, and leaves nothing in its memory after destroy',
  async (name) => {
    const { loom, memories } = await watched();
    const cipher = loom.cipher(name, seededBytes(32));
    const iv = seededBytes(cipher.description.ivSize, 3);
    cipher.decrypt(cipher.encrypt(seededBytes(9600, 2), { iv }), { iv });
    expect(memories).toHaveLength(1);
    expect(memories[0].some(Boolean)).toBe(true);
    cipher.destroy();
    expect(memories[0].some(Boolean)).toBe(false);
  },
);

it.each(['aes-256-gcm', 'aes-256-gcm-siv', 'chacha20-poly1305'])(
  '%s leaves nothing of an open session or a refused message after destroy',
  async (name) => {
    const { loom, memories } = await watched();
    const first = loom.cipher(name, seededBytes(32, 9));
    // This loads the tables, which stay.
    first.seal(new Uint8Array());
    first.destroy();
    const clean = Buffer.from(memories[0]);
    const cipher = loom.cipher(name, seededBytes(32));
    const iv = seededBytes(12, 3);
    cipher.encryptor({ iv }).update(seededBytes(1001, 2));
    expect(() => cipher.decrypt(seededBytes(1001, 4), { iv })).toThrow('Decryption failed');
    cipher.destroy();
    expect(memories[0].equals(clean)).toBe(true);
  },
);

it.each(['poly1305', 'aes-cmac'])('%s leaves nothing of an open session after destroy', async (name) => {
  const { loom, memories } = await watched();
  loom.mac(name, seededBytes(32, 9)).destroy();
  const clean = Buffer.from(memories[0]);
  const mac = loom.mac(name, seededBytes(32));
  mac.session().update(seededBytes(1001, 2));
  expect(memories[0].equals(clean)).toBe(false);
  mac.destroy();
  expect(memories[0].equals(clean)).toBe(true);
});

it('starts no module on import', async () => {
  expect((await watched()).memories).toEqual([]);
});
