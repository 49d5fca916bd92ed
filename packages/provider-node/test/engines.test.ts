import { createRegistry } from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import sodium from 'sodium-native';
import { expect, it } from 'vitest';
import { hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { node } from '../src/index.ts';

const loom = createRegistry({ providers: [node], modes: allModes });
const key = seededBytes(32);

it.each([0, 1, 64, 1000, 140_001])(
  "gives libsodium's XChaCha20-Poly1305 of %i bytes, whole and in pieces",
  (length) => {
    const [data, iv, aad] = [seededBytes(length, 2), seededBytes(24, length), seededBytes(length % 19)];
    const expected = Buffer.alloc(length + 16);
    sodium.crypto_aead_xchacha20poly1305_ietf_encrypt(expected, data, aad, null, iv, key);
    const cipher = loom.cipher('xchacha20-poly1305', key);
    const session = cipher.encryptor({ iv, aad });
    // Another message comes between, under another subkey.
    cipher.seal(key);
    const pieces = [session.update(data.subarray(0, 5)), session.update(data.subarray(5)), session.final()];
    expect(hex(Buffer.concat(pieces))).toBe(hex(expected));
    expect(hex(cipher.encrypt(data, { iv, aad }))).toBe(hex(expected));
    expect(hex(cipher.decrypt(expected, { iv, aad }))).toBe(hex(data));
  },
);

it("gives libsodium's XChaCha20 keystream from an offset", () => {
  const [iv, keystream] = [seededBytes(24), Buffer.alloc(300)];
  sodium.crypto_stream_xchacha20(keystream, iv, key);
  const ours = loom.cipher('xchacha20', key).encrypt(new Uint8Array(170), { iv, offset: 130 });
  expect(hex(ours)).toBe(hex(keystream.subarray(130)));
});

it.each([
  [
    'KW',
    '000102030405060708090a0b0c0d0e0f',
    '00112233445566778899aabbccddeeff',
    '1fa68b0a8112b447aef34bd8fb5a7b829d3e862371d2cfe5',
  ],
  ['KWP', '5840df6e29b02af1ab493b705bf16ea1ae8338f4dcc176a8', '466f7250617369', 'afbeb0f07dfbf5419200f2ccb50bb24f'],
])("wraps in %s as its RFC does with OpenSSL's own engine, which only FIPS mode uses", (mode, kek, plain, wrapped) => {
  const definition = node.ciphers.find((each) => each.mode === mode);
  const engine = definition.create(unhex(kek), { rounds: 10, tagLength: 8 });
  const none = new Uint8Array();
  expect(hex(engine.encrypt(unhex(plain), none, none))).toBe(wrapped);
  expect(hex(engine.decrypt(unhex(wrapped), none, none))).toBe(plain);
  expect(engine.decrypt(unhex(wrapped).fill(0, 0, 1), none, none)).toBeUndefined();
  expect(loom.explain({ cipher: 'AES', mode }).providers).toEqual([
    { provider: 'node', serves: 'composed', technique: 'hardware' },
  ]);
});
