// The kernels that share nothing with provider-js, against OpenSSL and libsodium.
import { createCipheriv } from 'node:crypto';
import { salsa20 } from '@noble/ciphers/salsa.js';
import { createLoom } from 'cipherloom';
import fc from 'fast-check';
import sodium from 'sodium-native';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { wasm } from '../src/index.ts';

const loom = createLoom({ providers: [wasm], policy: 'legacy' });
const data = seededBytes(2 * 8192 + 700, 3).subarray(1);
const key = seededBytes(32, 1);

/** Either side of a block, a group, a batch and a chunk, also once the one-time key has taken 32 or 64 bytes. */
const EDGES = [16, 32, 48, 64, 128, 192, 224, 256, 448, 480, 512, 704, 736, 768, 1024, 1072, 1088, 8160, 8192, 16384];
const LENGTHS = [0, 1, ...EDGES.flatMap((edge) => [edge - 1, edge, edge + 1])];

function openSsl(name, key, iv, input, aad?, authTagLength = 16) {
  const cipher = createCipheriv(name, key, iv, aad && { authTagLength }).setAutoPadding(false);
  if (aad) cipher.setAAD(aad);
  return Buffer.concat([cipher.update(input), cipher.final(), ...(aad ? [cipher.getAuthTag()] : [])]);
}

function written(length, write) {
  const output = Buffer.alloc(length);
  write(output);
  return output;
}

const AEADS = [
  ['aes-256-gcm', 12, (input, iv, aad) => openSsl('aes-256-gcm', key, iv, input, aad)],
  ['chacha20-poly1305', 12, (input, iv, aad) => openSsl('chacha20-poly1305', key, iv, input, aad)],
  [
    'xchacha20-poly1305',
    24,
    (input, iv, aad) =>
      written(input.length + 16, (to) =>
        sodium.crypto_aead_xchacha20poly1305_ietf_encrypt(to, input, aad, null, iv, key),
      ),
  ],
  [
    'xsalsa20-poly1305',
    24,
    (input, iv) => written(input.length + 16, (to) => sodium.crypto_secretbox_easy(to, input, iv, key)),
  ],
];

describe.each(AEADS)('%s', (name, ivSize, theirs) => {
  const cipher = loom.cipher(name, key);
  const iv = seededBytes(ivSize, 2);
  const aadOf = (length) => data.subarray(5, name.startsWith('xsalsa') ? 5 : 5 + length);

  it('gives their bytes on either side of every batch', () => {
    const wrong = LENGTHS.filter((length, index) => {
      const [plaintext, aad] = [data.subarray(0, length), aadOf(LENGTHS[(7 * index) % LENGTHS.length])];
      const sealed = theirs(plaintext, iv, aad);
      return (
        Buffer.compare(cipher.encrypt(plaintext, { iv, aad }), sealed) ||
        Buffer.compare(cipher.decrypt(sealed, { iv, aad }), plaintext)
      );
    });
    expect(wrong).toEqual([]);
  });

  it("refuses a change to any byte, and leaves no plaintext in the caller's buffer", () => {
    const sealed = theirs(data.subarray(0, 70), iv, aadOf(0));
    const output = new Uint8Array(70);
    for (let at = 0; at < sealed.length; at++) {
      const changed = sealed.map((byte, index) => (index === at ? byte ^ (1 << (at & 7)) : byte));
      expect(() => cipher.decrypt(changed, { iv, output })).toThrow(/Decryption failed/);
      expect(output.some(Boolean)).toBe(false);
    }
  });

  it('keeps a session apart from the messages and keys that run between its pieces', () => {
    const property = fc.property(fc.array(fc.nat(1100), { maxLength: 8 }), (sizes) => {
      const aad = aadOf(21);
      const session = cipher.encryptor({ iv, aad });
      let total = 0;
      const pieces = sizes.map((size) => {
        const other = loom.cipher(name, seededBytes(32, size));
        other.encrypt(data.subarray(0, size), { iv });
        if (size % 2) other.destroy();
        total += size;
        return session.update(data.subarray(total - size, total));
      });
      expect(hex(Buffer.concat([...pieces, session.final()]))).toBe(hex(theirs(data.subarray(0, total), iv, aad)));
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe.each([128, 192, 256])('AES-%i', (bits) => {
  it.each(['ecb', 'cbc', 'ctr', 'cfb', 'cfb8', 'ofb', ...(bits === 192 ? [] : ['xts'])])(
    "in %s gives OpenSSL's bytes, in place too",
    (mode) => {
      const whole = mode === 'ecb' || mode === 'cbc';
      const modeKey = seededBytes(mode === 'xts' ? bits / 4 : bits / 8, bits);
      const cipher = loom.cipher({ cipher: 'AES', mode, ...(whole && { padding: 'none' }) }, modeKey);
      const iv = mode === 'ecb' ? undefined : seededBytes(16, 2);
      const fits = (length) => (whole ? length % 16 === 0 : length >= 16 && (mode !== 'cfb8' || length < 1000));
      const wrong = LENGTHS.filter(fits).filter((length) => {
        const plaintext = data.subarray(0, length);
        const expected = openSsl(`aes-${bits}-${mode}`, modeKey, iv ?? null, plaintext);
        const output = plaintext.slice();
        return (
          Buffer.compare(cipher.encrypt(output, { iv, output }), expected) ||
          Buffer.compare(cipher.decrypt(output, { iv, output }), plaintext)
        );
      });
      expect(wrong).toEqual([]);
    },
  );

  it('in GCM takes any IV and tag length', () => {
    const tagLengths = fc.constantFrom(4, 8, 12, 13, 14, 15, 16);
    const property = fc.property(fc.integer({ min: 1, max: 128 }), tagLengths, (ivSize, tagLength) => {
      const [gcmKey, iv] = [seededBytes(bits / 8, ivSize), seededBytes(ivSize, 2)];
      const [plaintext, aad] = [data.subarray(0, 3 * ivSize), data.subarray(0, tagLength)];
      const cipher = loom.cipher({ cipher: 'AES', mode: 'GCM', tagLength }, gcmKey);
      const sealed = openSsl(`aes-${bits}-gcm`, gcmKey, iv, plaintext, aad, tagLength);
      expect(hex(cipher.encrypt(plaintext, { iv, aad }))).toBe(hex(sealed));
      expect(hex(cipher.decrypt(sealed, { iv, aad }))).toBe(hex(plaintext));
    });
    fc.assert(property, { seed: bits, numRuns: 40 });
  });
});

describe('a GCM counter that wraps at 32 bits', () => {
  function times(x, y) {
    let product = 0n;
    for (let bit = 127n; bit >= 0n; bit--, y = (y >> 1n) ^ (y & 1n ? 0xe1n << 120n : 0n)) {
      if ((x >> bit) & 1n) product ^= y;
    }
    return product;
  }

  /** Runs GHASH backwards, to the 16-byte IV that gives this first counter. */
  function ivFor(counter) {
    let square = BigInt(`0x${hex(openSsl('aes-256-ecb', key, null, new Uint8Array(16)))}`);
    let inverse = 1n << 127n;
    for (let bit = 1; bit < 128; bit++) {
      square = times(square, square);
      inverse = times(inverse, square);
    }
    const iv = times(times(counter, inverse) ^ 128n, inverse);
    return Buffer.from(iv.toString(16).padStart(32, '0'), 'hex');
  }

  it.each([0, 1, 5, 64, 512, 513])("gives OpenSSL's bytes when it wraps after %i blocks", (blocks) => {
    const iv = ivFor(2n ** 128n - 1n - BigInt(blocks));
    const sealed = openSsl('aes-256-gcm', key, iv, data, new Uint8Array());
    const wrapped = Buffer.alloc(16, 0xff).fill(0, 12);
    const there = (bytes) => bytes.subarray(16 * blocks, 16 * blocks + 16);
    expect(hex(there(sealed))).toBe(hex(openSsl('aes-256-ctr', key, wrapped, there(data))));
    expect(hex(loom.cipher('aes-256-gcm', key).encrypt(data, { iv }))).toBe(hex(sealed));
  });
});

describe('bare stream ciphers', () => {
  const bySodium = (name) => (input, iv, block, key) =>
    written(input.length, (to) => sodium[`crypto_stream_${name}_xor_ic`](to, input, iv, block, key));

  function xsalsa20(input, iv, block, key) {
    const padded = Buffer.concat([Buffer.alloc(64 * block), input]);
    return written(padded.length, (to) => sodium.crypto_stream_xor(to, padded, iv, key)).subarray(64 * block);
  }

  it.each([
    ['ChaCha20', 32, bySodium('chacha20_ietf'), 2 ** 32 - 300],
    ['XChaCha20', 32, bySodium('xchacha20'), 2 ** 32 - 300],
    ['Salsa20', 32, bySodium('salsa20'), 2 ** 32 - 300],
    ['Salsa20', 16, (input, iv, block, key) => salsa20(key, iv, input, undefined, block), 2 ** 31 - 1],
    ['XSalsa20', 32, xsalsa20, 5],
  ])('%s with a %i-byte key gives their bytes from any block', (name, keySize, theirs, farBlock) => {
    const definition = wasm.ciphers.find((each) => each.name === name && each.mode === 'STREAM');
    const [streamKey, iv] = [key.subarray(0, keySize), seededBytes(definition.ivSize, 2)];
    const engine = definition.create(streamKey, { rounds: 20 });
    for (const block of [0, farBlock]) {
      const expected = theirs(data, iv, block, streamKey);
      const differs = (length) =>
        Buffer.compare(engine.encryptFrom(data.subarray(0, length), iv, block), expected.subarray(0, length));
      expect(LENGTHS.filter(differs)).toEqual([]);
    }
  });
});

describe('Poly1305', () => {
  function agrees(macKey, message) {
    const session = wasm.macs[0].create(macKey).start();
    session.update(message.subarray(0, 7));
    session.update(message.subarray(7));
    expect(hex(session.final())).toBe(hex(written(16, (to) => sodium.crypto_onetimeauth(to, message, macKey))));
  }

  it('carries where every limb is at its largest', () => {
    for (const length of LENGTHS) agrees(new Uint8Array(32).fill(0xff), new Uint8Array(length).fill(0xff));
  });

  it('reduces a sum on either side of the modulus', () => {
    // Under r = 1 two such blocks add up to 2^130 - 2 - lessening, and the modulus is 2^130 - 5.
    for (let lessening = 0; lessening < 8; lessening++) {
      const message = new Uint8Array(32).fill(0xff).fill(0xff - lessening, 0, 1);
      for (const r of [1, 2]) agrees(new Uint8Array(32).fill(r, 0, 1), message);
    }
  });

  it('agrees with libsodium on bytes near the extremes', () => {
    const bytes = (size) =>
      fc.array(fc.constantFrom(0, 1, 0xfb, 0xfe, 0xff, 0xff, 0xff), size).map((x) => Uint8Array.from(x));
    const property = fc.property(
      bytes({ minLength: 32, maxLength: 32 }),
      bytes({ maxLength: 200, size: 'max' }),
      agrees,
    );
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
