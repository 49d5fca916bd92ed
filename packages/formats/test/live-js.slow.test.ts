import CryptoJS from 'crypto-js';
import sjcl from 'sjcl';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, encrypt } from '../src/index.ts';
import { exchange } from './exchange.ts';
import { failure, loom, textOf } from './support.ts';

describe('crypto-js', () => {
  const ALGORITHMS = { 'aes-256': 'AES', 'des-ede3': 'TripleDES', des: 'DES', rc4: 'RC4' };
  const PADDINGS = { zero: 'ZeroPadding', x923: 'AnsiX923', iso7816: 'Iso97971', none: 'NoPadding' };
  exchange(
    'cryptojs',
    [
      {},
      ...['ecb', 'ctr', 'cfb', 'ofb'].map((mode) => ({ cipher: `aes-256-${mode}` })),
      ...['des-ede3-cbc', 'des-cbc', 'rc4'].map((cipher) => ({ cipher })),
      ...['zero', 'x923', 'iso7816'].map((padding) => ({ padding })),
      { cipher: 'aes-256-ctr', padding: 'none' },
    ],
    (cases) =>
      cases.map(({ recipe: { cipher = 'aes-256-cbc', padding }, password, plaintext, ours }) => {
        const [, name, mode = 'cbc'] = /^(.+?)(?:-([a-z]{3}))?$/.exec(cipher);
        const settings = {
          mode: CryptoJS.mode[mode.toUpperCase()],
          padding: CryptoJS.pad[PADDINGS[padding] ?? 'Pkcs7'],
        };
        const algorithm = CryptoJS[ALGORITHMS[name]];
        return [
          utf8(algorithm.encrypt(textOf(plaintext), password, settings).toString()),
          unhex(algorithm.decrypt(textOf(ours), password, settings).toString()),
        ];
      }),
  );

  it('takes a key, and counts in the last four bytes of the IV', async () => {
    const [key, iv, text] = [seededBytes(16), 'ff'.repeat(16), 'x'.repeat(40)];
    const { parse } = CryptoJS.enc.Hex;
    const theirs = CryptoJS.AES.encrypt(text, parse(hex(key)), { iv: parse(iv), mode: CryptoJS.mode.CTR }).toString();
    expect(textOf(await encrypt(text, { format: 'cryptojs', cipher: 'aes-128-ctr', key, iv, loom }))).toBe(theirs);
  });
});

describe('sjcl', () => {
  exchange(
    'sjcl',
    [
      {},
      { mode: 'ccm', keySize: 16, tagLength: 8 },
      { mode: 'ccm', keySize: 24, tagLength: 12, adata: 'é=42' },
      { mode: 'gcm', tagLength: 8, adata: 'abcd' },
      // From 64 KiB, CCM's nonce is a byte shorter.
      { mode: 'ccm', texts: [65_535, 65_536].map((length) => 'x'.repeat(length)) },
    ].map((recipe) => ({ ...recipe, iterations: 101 })),
    (cases) =>
      cases.map(({ recipe, password, plaintext, ours }) => {
        const { mode = 'gcm', keySize = 32, tagLength = 16, adata = '' } = recipe;
        const settings = { mode, ks: 8 * keySize, ts: 8 * tagLength, adata, iter: 101 };
        return [utf8(sjcl.encrypt(password, textOf(plaintext), settings)), utf8(sjcl.decrypt(password, textOf(ours)))];
      }),
  );

  it('takes a key instead of a password', async () => {
    const key = seededBytes(32);
    const bits = sjcl.codec.hex.toBits(hex(key));
    expect(textOf(await decrypt(sjcl.encrypt(bits, 'theirs'), { format: 'sjcl', key, loom }))).toBe('theirs');
    expect(sjcl.decrypt(bits, textOf(await encrypt('ours', { format: 'sjcl', key, loom })))).toBe('ours');
  });

  it('requires the stated adata, and refuses OCB2', async () => {
    const message = sjcl.encrypt('p', 'text', { adata: 'user=1', iter: 101 });
    const options = { format: 'sjcl', password: 'p', loom };
    await expect(decrypt(message, { ...options, adata: 'user=2' })).rejects.toMatchObject(
      failure('DECRYPTION_FAILED', 'adata'),
    );
    await expect(decrypt(message.replace('"ccm"', '"ocb2"'), options)).rejects.toMatchObject(
      failure('UNSUPPORTED', 'OCB2'),
    );
  });
});
