import * as cipherloom from 'cipherloom';
import { createLoom, decrypt, decryptText, encrypt, hash } from 'cipherloom';
import { checkProvider } from 'cipherloom/conformance';
import type { FullRegistry, Provider } from 'cipherloom/core';
import { pbkdf2 } from 'cipherloom/digest';
import * as migrate from 'cipherloom/migrate';
import { allModes } from 'cipherloom/modes';
import { loadConfig } from 'cipherloom/node';
import { createDecipheriv } from 'cipherloom/node-crypto';
import { RsaKey } from 'cipherloom/pubkey';
import scenario from './scenario.cjs';

export const subpaths = [checkProvider, pbkdf2, migrate, allModes, loadConfig, createDecipheriv, RsaKey];
export const providers: readonly Provider[] = cipherloom.builtInProviders;

/** Compiled, not run. */
export async function resultsFitTheWeb(data: Uint8Array, loom: FullRegistry = createLoom()): Promise<unknown[]> {
  const options = { format: 'openssl', cipher: 'bf-cbc', digest: 'md5', password: 'correct horse' };
  const cipher = loom.cipher('aes-256-gcm', data);
  const text: string = await decryptText(data, options);
  // @ts-expect-error A misspelt option must not compile.
  await encrypt(text, { pasword: 'correct horse' });
  return [
    new Blob([await decrypt(data, options), cipher.encrypt(data), cipher.seal(data), hash('sha256', data)]),
    new Response(await encrypt(text, { password: 'correct horse' })),
  ];
}

scenario(cipherloom).then(console.log);
