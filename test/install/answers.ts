// Holds the answers of project/scenario.cjs to other implementations.
import { createCipheriv } from 'node:crypto';
import * as age from 'age-encryption';
import sodium from 'libsodium-wrappers';
import { expect } from 'vitest';
import { hex, unhex } from '../support/bytes.ts';

const keyOf = (length) => Uint8Array.from({ length }, (_, at) => at);
const data = Buffer.alloc(100, 2);

function byOpenSsl(name, keySize, ivSize, authTagLength?) {
  const cipher = createCipheriv(name, keyOf(keySize), Buffer.alloc(ivSize, 3), { authTagLength });
  return hex(Buffer.concat([cipher.update(data), cipher.final(), ...(authTagLength ? [cipher.getAuthTag()] : [])]));
}

export async function expectRightAnswers(json: string, platformProvider: 'node' | 'webcrypto' = 'node') {
  const { old, refused, identity, toRecipient, reopened, toPassword, ciphers } = JSON.parse(json);
  expect([old, refused, reopened]).toEqual(['An old secret, kept in Blowfish', true, 'Meet at noon']);

  const reader = new age.Decrypter();
  reader.addIdentity(identity);
  reader.addPassphrase('correct horse');
  expect(await reader.decrypt(age.armor.decode(toRecipient), 'text')).toBe('Meet at noon');
  expect(await reader.decrypt(unhex(toPassword), 'text')).toBe('AAAAA');

  await sodium.ready;
  const expected = {
    'aes-256-gcm': byOpenSsl('aes-256-gcm', 32, 12, 16),
    'des-ede3-cbc': byOpenSsl('des-ede3-cbc', 24, 8),
    'chacha20-poly1305': byOpenSsl('chacha20-poly1305', 32, 12, 16),
    'xsalsa20-poly1305': hex(sodium.crypto_secretbox_easy(data, Buffer.alloc(24, 3), keyOf(32))),
  };
  const served = new Set();
  for (const [name, ciphertext] of Object.entries(ciphers)) {
    const [spec, provider] = name.split(' ');
    expect(ciphertext, name).toBe(expected[spec]);
    served.add(provider);
  }
  expect(served).toEqual(new Set([platformProvider, 'noble', 'wasm', 'js', 'forge', 'tweetnacl']));
}
