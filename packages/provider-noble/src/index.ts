import type { Algorithm, BlockDefinition, CipherDefinition, Provider } from '@cipherloom/core';
import { AES, CHACHA20, SALSA20, XCHACHA20, XSALSA20 } from '@cipherloom/core/ciphers';
import { aeskw, aeskwp, cbc, cfb, ctr, ecb, gcm, gcmsiv } from '@noble/ciphers/aes.js';
import { chacha20poly1305, xchacha20, xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { salsa20, xsalsa20, xsalsa20poly1305 } from '@noble/ciphers/salsa.js';
import { chacha20ToLastBlock } from './chacha20.ts';
import { type Keystream, local, messageEngine, poly1305Engine, type Start, streamEngine } from './engines.ts';

const UNPADDED = { disablePadding: true };

const aesIn = (mode: string, start: Start): CipherDefinition => ({
  ...AES,
  mode,
  technique: 'tables',
  create: (key) => messageEngine(start, key),
});

/** noble's key wraps have only the standard's check value. */
const keyWrap = (mode: string, start: Start): CipherDefinition => ({
  ...aesIn(mode, start),
  acceptsIv: (length) => length === 0,
});

const withPoly1305 = (facts: Algorithm, start: Start): CipherDefinition => ({
  ...facts,
  mode: 'Poly1305',
  technique: 'table-free',
  create: (key) => messageEngine(start, key),
});

const bare = (facts: Algorithm, keystream: Keystream): CipherDefinition => ({
  ...facts,
  mode: 'STREAM',
  technique: 'table-free',
  create: (key) => streamEngine(keystream, key),
});

// noble's keyed block functions are marked unstable, so this goes through ECB and pays a key schedule for each call.
const aesBlocks: BlockDefinition = {
  ...AES,
  technique: 'tables',
  create: (key) => ({
    encryptBlocks: (input, output) => output.set(ecb(local(key), UNPADDED).encrypt(local(input))),
    decryptBlocks: (input, output) => output.set(ecb(local(key), UNPADDED).decrypt(local(input))),
  }),
};

export const noble: Provider = {
  name: 'noble',
  blocks: [aesBlocks],
  ciphers: [
    aesIn('ECB', (key) => ecb(key, UNPADDED)),
    aesIn('CBC', (key, iv) => cbc(key, iv, UNPADDED)),
    aesIn('CTR', (key, iv) => ctr(key, iv)),
    aesIn('CFB', (key, iv) => cfb(key, iv)),
    {
      ...aesIn('GCM', gcm),
      acceptsIv: (length) => length >= 8,
      unavailable: (_keySize, { tagLength }) => (tagLength === 16 ? undefined : 'has GCM only with a 16-byte tag'),
    },
    aesIn('GCM-SIV', gcmsiv),
    keyWrap('KW', (key) => aeskw(key)),
    keyWrap('KWP', (key) => aeskwp(key)),
    withPoly1305(CHACHA20, chacha20poly1305),
    withPoly1305(XCHACHA20, xchacha20poly1305),
    withPoly1305(XSALSA20, (key, iv) => xsalsa20poly1305(key, iv)),
    bare(CHACHA20, chacha20ToLastBlock),
    bare(XCHACHA20, xchacha20),
    bare(SALSA20, salsa20),
    bare(XSALSA20, xsalsa20),
  ],
  macs: [{ name: 'Poly1305', technique: 'table-free', create: poly1305Engine }],
};
