import { createCipheriv, createDecipheriv } from 'node:crypto';
import { createRegistry } from '@cipherloom/core';
import { ctrMode, gcm, gcmMode } from '@cipherloom/modes';
import { js } from '@cipherloom/provider-js';
import { aessiv } from '@noble/ciphers/aes.js';
import sodium from 'sodium-native';
import { describe, expect, it } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { createLoom } from '../src/index.ts';

const loom = createLoom({ policy: 'legacy' });
const key = seededBytes(32);
const data = seededBytes(45, 2);
const aad = seededBytes(7, 3);
const iv = seededBytes(12, 4);

describe('seal and open', () => {
  it('write a nonce, then what OpenSSL reads under it', async () => {
    const cipher = loom.cipher('aes-256-gcm', key);
    const messages = [cipher.seal(data, { aad }), await cipher.sealAsync(data, { aad })];
    for (const sealed of messages) {
      const peer = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, 12)).setAAD(aad);
      peer.setAuthTag(sealed.subarray(-16));
      expect(hex(Buffer.concat([peer.update(sealed.subarray(12, -16)), peer.final()]))).toBe(hex(data));
      expect(await cipher.openAsync(sealed, { aad })).toEqual(data);
    }
    expect(messages[0].subarray(0, 12)).not.toEqual(messages[1].subarray(0, 12));
  });

  it("read libsodium's secretbox and XChaCha20-Poly1305 behind their nonce", () => {
    const nonce = seededBytes(24);
    const body = Buffer.alloc(data.length + 16);
    sodium.crypto_secretbox_easy(body, data, nonce, key);
    expect(loom.cipher('xsalsa20-poly1305', key).open(Buffer.concat([nonce, body]))).toEqual(data);
    sodium.crypto_aead_xchacha20poly1305_ietf_encrypt(body, data, aad, null, nonce, key);
    expect(loom.cipher('xchacha20-poly1305', key).open(Buffer.concat([nonce, body]), { aad })).toEqual(data);
  });

  it('notice every changed byte, every cut and another aad', () => {
    const cipher = loom.cipher('chacha20-poly1305', key);
    const sealed = cipher.seal(data, { aad });
    const bad = [...sealed].flatMap((byte, at) => [sealed.with(at, byte ^ 1), sealed.subarray(0, at)]);
    expect(new Set(bad.map((each) => codeOf(() => cipher.open(each, { aad }))))).toEqual(
      new Set(['DECRYPTION_FAILED']),
    );
    expect(codeOf(() => cipher.open(sealed))).toBe('DECRYPTION_FAILED');
  });

  it.each([
    ['CBC', 'UNSUPPORTED', () => loom.cipher('aes-256-cbc', key).seal(data)],
    ['CTR, to open', 'UNSUPPORTED', () => loom.cipher('aes-256-ctr', key).open(data)],
    ['a key wrap', 'UNSUPPORTED', () => loom.cipher('aes256-wrap', key).seal(key)],
    ['an IV', 'INVALID_CONFIG', () => loom.cipher('aes-256-gcm', key).seal(data, { iv })],
    ['text', 'INVALID_INPUT', () => loom.cipher('aes-256-gcm', key).open('text')],
    ['what the policy does', 'POLICY', () => createLoom().cipher('bf-eax', key).seal(data)],
  ])('refuse %s', (_what, code, call) => {
    expect(codeOf(call)).toBe(code);
  });
});

describe('a detached tag', () => {
  it.each([16, 12])("is node:crypto's, at %i bytes", (tagLength) => {
    const peer = createCipheriv('aes-256-gcm', key, iv, { authTagLength: tagLength }).setAAD(aad);
    const ciphertext = Buffer.concat([peer.update(data), peer.final()]);
    const cipher = loom.cipher({ cipher: 'AES', mode: 'GCM', tagLength }, key);
    const ours = cipher.encryptDetached(data, { iv, aad });
    expect([hex(ours.ciphertext), hex(ours.tag)]).toEqual([hex(ciphertext), hex(peer.getAuthTag())]);
    expect(cipher.decryptDetached(ciphertext, peer.getAuthTag(), { iv, aad })).toEqual(data);
  });

  it('comes from the front where the standard puts it there', () => {
    const [nonce, ciphertext, tag] = [seededBytes(24), new Uint8Array(data.length), new Uint8Array(16)];
    sodium.crypto_secretbox_detached(ciphertext, tag, data, nonce, key);
    const box = loom.cipher('xsalsa20-poly1305', key);
    expect(box.encryptDetached(data, { iv: nonce })).toEqual({ ciphertext, tag });
    expect(box.decryptDetached(ciphertext, tag, { iv: nonce })).toEqual(data);
    const siv = loom.cipher('aes-128-siv', key).encryptDetached(data, { aad });
    expect(siv.tag).toEqual(aessiv(key, aad).encrypt(data).subarray(0, 16));
  });

  it('cannot be shortened, nor borrow bytes from the ciphertext', () => {
    const cipher = loom.cipher('aes-256-gcm', key);
    const whole = cipher.encrypt(data, { iv });
    const split = () => cipher.decryptDetached(whole.subarray(0, -4), whole.subarray(-4), { iv });
    expect(split).toThrow("The tag has 4 bytes, and the spec's tagLength is 16");
  });

  it.each(['aes-256-cbc', 'aes256-wrap'])('does not exist in %s', (spec) => {
    expect(codeOf(() => loom.cipher(spec, key).encryptDetached(key))).toBe('UNSUPPORTED');
  });
});

describe('an offset into CTR', () => {
  // The low 32 bits carry after two blocks.
  const counter = seededBytes(16).fill(0xff, 11).fill(0xfe, 15);
  const long = seededBytes(100);
  const expected = createCipheriv('aes-256-ctr', key, counter).update(long);

  it.each([...loom.providersFor('aes-256-ctr'), 'webcrypto'])(
    "gives OpenSSL's bytes from there on %s",
    async (name) => {
      const cipher = createLoom({ providers: [name] }).cipher('aes-256-ctr', key);
      for (const offset of [0, 1, 16, 31, 32, 33, 99, 100]) {
        const [rest, options, wanted] = [
          long.subarray(offset),
          { iv: counter, offset },
          hex(expected.subarray(offset)),
        ];
        expect(hex(await cipher.encryptAsync(rest, options))).toBe(wanted);
        if (name === 'webcrypto') continue;
        expect(hex(cipher.decrypt(rest, options))).toBe(wanted);
        const session = cipher.encryptor(options);
        const parts = [session.update(rest.subarray(0, 3)), session.update(rest.subarray(3)), session.final()];
        expect(hex(Buffer.concat(parts))).toBe(wanted);
      }
    },
  );

  it('reaches past 2^32 blocks', () => {
    const far = Buffer.alloc(16);
    far.writeBigUInt64BE(2n ** 48n + 5n, 8);
    const ours = loom.cipher('aes-256-ctr', key).encrypt(data, { iv: new Uint8Array(16), offset: 2 ** 52 + 80 });
    expect(hex(ours)).toBe(hex(createCipheriv('aes-256-ctr', key, far).update(data)));
  });

  it("follows the counter's layout, and stops where it would repeat", () => {
    const layout = { endian: 'little', width: 1, preIncrement: true };
    const cipher = loom.cipher({ cipher: 'AES', mode: 'CTR', counter: layout }, key);
    const whole = cipher.encrypt(new Uint8Array(4096), { iv: counter });
    expect(cipher.encrypt(new Uint8Array(96), { iv: counter, offset: 4000 })).toEqual(whole.subarray(4000));
    expect(codeOf(() => cipher.encrypt(new Uint8Array(97), { iv: counter, offset: 4000 }))).toBe('LIMIT');
    expect(codeOf(() => cipher.encryptor({ iv: counter, offset: 4000 }).update(long))).toBe('LIMIT');
  });

  it.each([
    ['aes-256-cbc', 16, 'UNSUPPORTED'],
    ['aes-256-gcm', 16, 'UNSUPPORTED'],
    ['aes-256-ofb', 16, 'UNSUPPORTED'],
    ['AES/CTR/PKCS5Padding', 16, 'UNSUPPORTED'],
    ...[-1, 1.5, '16', 2 ** 53, Number.NaN, null].map((offset) => ['aes-256-ctr', offset, 'INVALID_INPUT']),
  ])('%s at %j is %s', (spec, offset, code) => {
    expect(codeOf(() => loom.cipher(spec, key).encrypt(data, { iv: counter, offset }))).toBe(code);
  });
});

describe.each(
  [
    'aes-256-gcm',
    'aes-256-ocb',
    'aes-256-cbc',
    'aes-256-ctr',
    'aes-128-xts',
    'aes-256-cbc-cts',
    'xchacha20',
    'xsalsa20-poly1305',
  ].flatMap((spec) =>
    loom
      .providersFor(spec)
      .slice(0, 2)
      .map((provider) => [spec, provider]),
  ),
)("the caller's output, for %s on %s", (spec, provider) => {
  const cipher = loom.cipher(spec, key, { provider });
  const iv = seededBytes(cipher.description.ivSize);

  it.each([19, 70_003])('gets the same bytes wherever it lies against %i bytes of data', (length) => {
    const plaintext = seededBytes(length);
    const ciphertext = cipher.encrypt(plaintext, { iv });
    for (const [direction, input, expected] of [
      ['encrypt', plaintext, ciphertext],
      ['decrypt', ciphertext, plaintext],
    ]) {
      for (const start of [40, 37, 43, 24, 56, length + 100]) {
        const memory = new Uint8Array(2 * length + 200).fill(0xee);
        memory.set(input, 40);
        const output = memory.subarray(start, start + expected.length + (start % 2) * 30);
        const result = cipher[direction](memory.subarray(40, 40 + input.length), { iv, output });
        expect([result.buffer === memory.buffer, result.byteOffset]).toEqual([true, start]);
        expect(Buffer.compare(result, expected), `${direction} at ${start}`).toBe(0);
        expect(memory[Math.max(start + output.length, 40 + input.length)]).toBe(0xee);
      }
    }
  });

  it('may hold the IV, and serves asynchronous calls', async () => {
    const output = new Uint8Array(100);
    output.set(iv);
    const result = await cipher.encryptAsync(data, { iv: output.subarray(0, iv.length), output });
    expect([result.buffer === output.buffer, result]).toEqual([true, cipher.encrypt(data, { iv })]);
  });

  it('is left alone when it is too short', () => {
    const output = new Uint8Array(data.length - 1).fill(7);
    expect(() => cipher.encrypt(data, { iv, output })).toThrow(/^The output needs \d+ bytes, got 44$/);
    expect(new Set(output)).toEqual(new Set([7]));
  });

  // The other modes have no tag or padding to fail on.
  if (/gcm|ocb|poly|cbc$/.test(spec)) {
    it('holds no plaintext after a failure, and in place keeps the ciphertext', () => {
      const damaged = cipher.encrypt(new Uint8Array(70_003).fill(0x55), { iv });
      damaged[damaged.length - 17] ^= 0x80;
      const [output, inPlace] = [new Uint8Array(damaged.length), damaged.slice()];
      expect(codeOf(() => cipher.decrypt(damaged, { iv, output }))).toBe('DECRYPTION_FAILED');
      expect(output.some(Boolean)).toBe(false);
      expect(codeOf(() => cipher.decrypt(inPlace, { iv, output: inPlace }))).toBe('DECRYPTION_FAILED');
      expect(Buffer.compare(inPlace, damaged)).toBe(0);
    });
  }
});

it('refuses an output that is shared, no array, or given to a session', () => {
  const cipher = loom.cipher('aes-256-gcm', key);
  for (const output of [new Uint8Array(new SharedArrayBuffer(99)), new ArrayBuffer(99), null]) {
    expect(codeOf(() => cipher.encrypt(data, { iv, output }))).toBe('INVALID_INPUT');
  }
  expect(codeOf(() => cipher.encryptor({ iv, output: new Uint8Array(99) }))).toBe('INVALID_CONFIG');
});

it('destroys a cipher, a block cipher and a MAC through Symbol.dispose', () => {
  const [cipher, block, mac] = [
    loom.cipher('aes-256-gcm', key),
    loom.blockCipher('AES', key),
    loom.mac('aes-cmac', key),
  ];
  const standalone = gcm(loom.blockCipher('AES', key));
  for (const keyed of [cipher, block, mac, standalone]) keyed[Symbol.dispose]();
  for (const use of [
    () => cipher.seal(data),
    () => block.encrypt(key.subarray(16)),
    () => mac.compute(data),
    () => standalone.seal(data),
  ]) {
    expect(use).toThrow('destroyed');
  }
});

describe('a mode that knows only iv and aad', () => {
  /** Inverts the ciphertext, so that a method that went around it would show. */
  function inverting(mode) {
    const invert = (bytes) => bytes.map((byte) => ~byte);
    function create(source, description) {
      const inner = mode.create(source, description);
      return {
        ...inner,
        encrypt: (bytes, { iv, aad }) => invert(inner.encrypt(bytes, { iv, aad })),
        decrypt: (bytes, { iv, aad }) => inner.decrypt(invert(bytes), { iv, aad }),
      };
    }
    const modes = [{ ...mode, name: 'OLD', nativeMode: undefined, create }];
    return createRegistry({ providers: [js], modes }).cipher('aes-256-old', key);
  }

  it('gains seal, open and output, through its own encrypt', () => {
    const cipher = inverting(gcmMode);
    const sealed = cipher.seal(data, { aad });
    expect(sealed.subarray(12)).toEqual(cipher.encrypt(data, { iv: sealed.subarray(0, 12), aad }));
    expect(cipher.open(sealed, { aad })).toEqual(data);
    const output = new Uint8Array(61);
    cipher.encrypt(data, { iv, output });
    expect(output).toEqual(cipher.encrypt(data, { iv }));
  });

  it('is not handed an offset that it would ignore', () => {
    const options = { iv: seededBytes(16), offset: 16 };
    expect(codeOf(() => inverting(ctrMode).encrypt(data, options))).toBe('UNSUPPORTED');
    expect(codeOf(() => inverting(ctrMode).encryptor(options))).toBe('UNSUPPORTED');
  });
});

it.each(loom.providersFor('aes-128-xts'))(
  'decrypts with an XTS key of equal halves under legacy alone, on %s',
  (provider) => {
    const [equal, tweak] = [new Uint8Array(32).fill(9), seededBytes(16)];
    const cipher = loom.cipher('aes-128-xts', equal, { provider });
    const expected = createDecipheriv('aes-128-xts', equal, tweak).update(data);
    expect(hex(cipher.decrypt(data, { iv: tweak }))).toBe(hex(expected));
    expect(codeOf(() => cipher.encrypt(data, { iv: tweak }))).toBe('INVALID_KEY');
    expect(codeOf(() => createLoom().cipher('aes-128-xts', equal, { provider }))).toBe('INVALID_KEY');
  },
);

it('refuses data given to the end of a session, and lets the session go on', () => {
  const options = { iv: seededBytes(16, 5) };
  const session = loom.cipher('aes-256-ctr', key).encryptor(options);
  expect(() => session.final(data)).toThrow('pass the last piece to update()');
  expect(hex(session.update(data))).toBe(hex(createCipheriv('aes-256-ctr', key, options.iv).update(data)));
});

it('gives no output buffer to an engine that forwards its arguments', () => {
  const shift = (input, _iv, _aad, by) => input.map((byte) => byte + by);
  const create = () => ({ encrypt: (...args) => shift(...args, 1), decrypt: (...args) => shift(...args, -1) });
  const ciphers = [{ name: 'Shift', mode: 'STREAM', blockSize: 1, keySizes: [32], defaultRounds: 1, create }];
  const cipher = createLoom({ providers: [{ name: 'shift', ciphers }], policy: 'legacy' }).cipher('Shift', key);
  const output = new Uint8Array(3);
  cipher.encrypt(Uint8Array.of(1, 2, 3), { output });
  expect([...output]).toEqual([2, 3, 4]);
});

it('keeps a key that was passed as the name out of the error', () => {
  const swapped = () => loom.blockCipher(Buffer.from('sixteen byte key'), 'AES');
  expect(swapped).toThrow(/^The cipher must be a name such as 'AES', got bytes$/);
});
