// Live tests hand another tool one request per line, and hold every provider to the bytes that come back.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createLoom } from 'cipherloom';
import { expect } from 'vitest';
import { hex, unhex } from './bytes.ts';

export const loom = createLoom({ policy: 'legacy' });

export interface Message {
  spec: Parameters<typeof loom.cipher>[0];
  key: Uint8Array;
  iv?: Uint8Array;
  aad?: Uint8Array;
  plaintext: Uint8Array;
}

export const supportPath = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** One process for all requests. An answer is hex, or the tool's own error after a `!`. */
export function ask(command: string, args: string[], requests: string[]): string[] {
  const input = `${requests.join('\n')}\n`;
  const answers = execFileSync(command, args, { input, encoding: 'utf8', maxBuffer: 1 << 28 }).split(/\r?\n/);
  expect(answers).toHaveLength(requests.length + 1);
  return answers.slice(0, -1);
}

/** Bytes become hex, and what is absent stays so. */
export const toJson = (request: object): string =>
  JSON.stringify(request, (_, value) => (value instanceof Uint8Array ? hex(value) : value));

/** The default choice and then each provider that serves this key size must write `ciphertext` and read it. */
export function expectAgreement(message: Message, ciphertext: string): void {
  const { spec, key, iv, aad, plaintext } = message;
  const sized = typeof spec === 'string' ? spec : { ...spec, keySize: key.length };
  expect(ciphertext, toJson(message)).toMatch(/^[0-9a-f]*$/);
  const synchronous = loom.explain(sized).providers.filter(({ serves }) => serves && serves !== 'async');
  for (const provider of [undefined, ...synchronous.map((verdict) => verdict.provider)]) {
    const label = `${provider ?? 'default'}: ${toJson(message)}`;
    const cipher = loom.cipher(spec, key, { provider });
    expect(hex(cipher.encrypt(plaintext, { iv, aad })), label).toBe(ciphertext);
    expect(hex(cipher.decrypt(unhex(ciphertext), { iv, aad })), label).toBe(hex(plaintext));
    cipher.destroy();
  }
}
