import { generateKeyPair, generateKeyPairSync, type RSAKeyPairOptions } from 'node:crypto';
import { promisify } from 'node:util';
import { readStructure } from './encoding/structures.ts';
import { refusedByOpenSsl, viaOpenSsl } from './errors.ts';
import type { KeyType, ParsedKey } from './key-data.ts';

export interface Shape {
  readonly modulusLength: number;
  readonly publicExponent?: number;
  readonly divisorLength?: number;
}

const asDer = (shape: Shape): RSAKeyPairOptions<'der', 'der'> => ({
  ...shape,
  publicKeyEncoding: { type: 'spki', format: 'der' },
  privateKeyEncoding: { type: 'pkcs8', format: 'der' },
});

function takeNumbers({ privateKey }: { privateKey: Uint8Array }): ParsedKey['numbers'] {
  const { numbers } = readStructure(privateKey);
  privateKey.fill(0);
  return numbers;
}

// Node's types have an overload for each key type, all alike for our purpose: hence `as 'rsa'`.
export const generateNumbers = (type: KeyType, shape: Shape): ParsedKey['numbers'] =>
  takeNumbers(viaOpenSsl('generate the key', () => generateKeyPairSync(type as 'rsa', asDer(shape))));

export const generateNumbersAsync = (type: KeyType, shape: Shape): Promise<ParsedKey['numbers']> =>
  promisify(generateKeyPair)(type as 'rsa', asDer(shape)).then(takeNumbers, (cause: unknown) => {
    throw refusedByOpenSsl('generate the key', cause);
  });
