// Holds every provider that serves an algorithm, libsodium included, to given bytes: in one call and in pieces.
import { sodium } from '@cipherloom/provider-sodium';
import { createLoom } from 'cipherloom';
import { expect } from 'vitest';
import { codeOf, hex, unhex } from './bytes.ts';

export const loom = createLoom({ policy: 'legacy', providers: [...createLoom().providers, sodium] });

/** Uneven, so that pieces start and end inside blocks. */
function piecesOf(data: Uint8Array): Uint8Array[] {
  const pieces = [];
  for (let at = 0, size = 1; at < data.length; at += size, size = 3 * size + 2)
    pieces.push(data.subarray(at, at + size));
  return pieces;
}

const inPieces = (session, data: Uint8Array): string =>
  [...piecesOf(data).map((piece) => session.update(piece)), session.final()].map(hex).join('');

/** Returns the providers that served. */
export function expectCiphertext({ spec, key, plaintext, ...message }, ciphertext: string): string[] {
  expect(ciphertext).toMatch(/^[0-9a-f]*$/);
  const providers = loom.providersFor(typeof spec === 'string' ? spec : { ...spec, keySize: key.length });
  expect(providers).not.toEqual([]);
  for (const provider of providers) {
    const cipher = loom.cipher(spec, key, { provider });
    const label = `${provider}, ${key.length}-byte key, ${message.iv?.length}-byte IV, ${plaintext.length} bytes`;
    expect(hex(cipher.encrypt(plaintext, message)), label).toBe(ciphertext);
    expect(hex(cipher.decrypt(unhex(ciphertext), message)), label).toBe(hex(plaintext));
    expect(inPieces(cipher.encryptor(message), plaintext), label).toBe(ciphertext);
    expect(inPieces(cipher.decryptor(message), unhex(ciphertext)), label).toBe(hex(plaintext));
  }
  return providers;
}

/** Returns the providers that served. */
export function expectTag({ spec, key, data }, tag: string): string[] {
  const providers = loom.providers.filter(
    (provider) => codeOf(() => loom.mac(spec, key, { provider })) !== 'UNSUPPORTED',
  );
  expect(providers).not.toEqual([]);
  for (const provider of providers) {
    const label = `${provider}, ${key.length}-byte key, ${data.length} bytes`;
    expect(hex(loom.mac(spec, key, { provider }).compute(data)), label).toBe(tag);
    const mac = loom.mac(spec, key, { provider });
    const [computing, verifying] = [mac.session(), mac.session()];
    for (const piece of piecesOf(data)) for (const session of [computing, verifying]) session.update(piece);
    expect(hex(computing.final()), label).toBe(tag);
    expect([verifying.verify(unhex(tag)), mac.verify(data, unhex(tag))], label).toEqual([true, true]);
  }
  return providers;
}
