// What every browser and runtime is held to. The other side of each exchange is made here, by other implementations.
import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as age from 'age-encryption';
import CryptoJS from 'crypto-js';
import { CompactEncrypt, compactDecrypt } from 'jose';
import { expect, it } from 'vitest';
import { hex, seededBytes, unhex, utf8 } from './bytes.ts';

/** Runs one of the tasks of guest.mjs. */
export type Ask = (task: string, argument?: unknown) => Promise<unknown>;

const KNOWN = new URL('../../packages/formats/test/data/known.jsonl', import.meta.url);
const key = seededBytes(32);
const password = 'pässword';

export async function expectConformance(ask: Ask, name: string, only?: string[]) {
  const { ok, ciphers } = await ask('conformance', { name, only });
  expect(ciphers.filter(({ status }) => status === 'failed' || status === 'unverified')).toEqual([]);
  expect(ok).toBe(true);
  return ciphers;
}

export function itGivesOpensslBytes(ask: Ask, providers?: string[]): void {
  it.each([
    ['aes-256-gcm', 32, 12],
    ['aes-128-gcm', 16, 16],
    ['aes-256-gcm', 32, 13],
    ['aes-192-gcm', 24, 12],
    ['aes-128-cbc', 16, 16],
    ['aes-192-cbc', 24, 16],
    ['aes-256-ctr', 32, 16],
    ['aes-256-cfb8', 32, 16],
    ['aes-256-ocb', 32, 12],
    ['chacha20-poly1305', 32, 12],
    ['camellia-256-cbc', 32, 16],
    ['des-ede3-cbc', 24, 8],
  ])(
    `gives OpenSSL's bytes for %s (key %i, IV %i) on ${providers ?? 'the defaults'}`,
    async (spec, keySize, ivSize) => {
      // This IV makes a counter carry through every byte.
      const [key, iv, data] = [seededBytes(keySize), new Uint8Array(ivSize).fill(0xff), seededBytes(1000, 2)];
      const authTagLength = /gcm|ocb|poly/.test(spec) ? 16 : undefined;
      const openssl = createCipheriv(spec, key, iv, { authTagLength });
      const parts = [openssl.update(data), openssl.final(), ...(authTagLength ? [openssl.getAuthTag()] : [])];
      const [plaintext, ciphertext] = [hex(data), hex(Buffer.concat(parts))];
      const results = await ask('cipher', { providers, spec, key: hex(key), iv: hex(iv), plaintext, ciphertext });
      expect(results).toEqual([ciphertext, plaintext, ciphertext, plaintext]);
    },
  );
}

export function itExchangesMessages(ask: Ask, { hasSubtle = true } = {}): void {
  const data = seededBytes(70_000);
  const open = (message, options) => ask('decrypt', { data: hex(message), options });
  const seal = async (options) => unhex(await ask('encrypt', { data: hex(data), options }));

  it('opens what the old tools wrote', async () => {
    const cases = readFileSync(KNOWN, 'utf8').trim().split('\n');
    expect(cases.length).toBeGreaterThan(20);
    for (const { file, recipe, password, plaintext } of cases.map((line) => JSON.parse(line))) {
      expect(await open(Buffer.from(file, 'base64'), { ...recipe, password }), recipe.format).toBe(plaintext);
    }
  });

  it('writes what CryptoJS opens', async () => {
    const message = Buffer.from(await seal({ format: 'cryptojs', password, policy: 'legacy' })).toString();
    expect(CryptoJS.AES.decrypt(message, password).toString()).toBe(hex(data));
  });

  it(hasSubtle ? 'exchanges age files by key' : 'refuses age keys as unsupported', async () => {
    const identity = await age.generateIdentity();
    const recipient = await age.identityToRecipient(identity);
    const [writer, reader] = [new age.Encrypter(), new age.Decrypter()];
    writer.addRecipient(recipient);
    reader.addIdentity(identity);
    const file = await writer.encrypt(data);
    expect(await open(file, { identities: [identity] })).toBe(hasSubtle ? hex(data) : 'UNSUPPORTED');
    if (!hasSubtle) return;
    expect(await open(file.subarray(0, -1), { identities: [identity] })).toBe('DECRYPTION_FAILED');
    expect(hex(await reader.decrypt(await seal({ recipients: [recipient] })))).toBe(hex(data));
  });

  it('exchanges age files by password', async () => {
    const [writer, reader] = [new age.Encrypter(), new age.Decrypter()];
    writer.setPassphrase(password);
    writer.setScryptWorkFactor(10);
    reader.addPassphrase(password);
    expect(await open(await writer.encrypt(data), { password })).toBe(hex(data));
    expect(hex(await reader.decrypt(await seal({ password, workFactor: 10, policy: 'legacy' })))).toBe(hex(data));
  });

  it('exchanges JWE tokens with jose', async () => {
    const token = utf8(await new CompactEncrypt(data).setProtectedHeader({ alg: 'dir', enc: 'A256GCM' }).encrypt(key));
    expect(await open(token, { key: hex(key) })).toBe(hex(data));
    expect(await open(token, { key: hex(seededBytes(32, 9)) })).toBe('DECRYPTION_FAILED');
    const { plaintext } = await compactDecrypt(await seal({ format: 'jwe', key: hex(key) }), key);
    expect(hex(plaintext)).toBe(hex(data));
  });
}
