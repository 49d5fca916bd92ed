import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { hex } from '../../../test/support/bytes.ts';
import { describeWith, sharedFile, sharedPath } from '../../../test/support/outside.ts';
import { loom } from './setup.ts';

const FILE = 'libtomcrypt-cipher_tv.txt';
const NOT_OURS = ['desx', 'tea'];

function readChains() {
  return readFileSync(sharedPath(FILE), 'utf8')
    .split('Cipher: ')
    .slice(1)
    .flatMap((section) => {
      const [cipher, ...chains] = section.split('Key Size: ');
      return chains.map((chain) => ({
        cipher: cipher.trim(),
        keySize: Number.parseInt(chain, 10),
        steps: Array.from(chain.matchAll(/\d+: (\w+)/g), (match) => match[1].toLowerCase()),
      }));
    })
    .filter(({ cipher }) => !NOT_OURS.includes(cipher));
}

const counting = (length: number) => Uint8Array.from({ length }, (_, at) => at);

describeWith([sharedFile(FILE)], "LibTomCrypt's chains, where each output is the next key and plaintext", () => {
  const chains = readChains();

  it('cover the 26 ciphers of Crypt::Cipher', () => {
    expect(new Set(chains.map(({ cipher }) => cipher)).size).toBe(26);
  });

  it.each(chains)('$cipher with a $keySize-byte key', ({ cipher, keySize, steps }) => {
    expect(steps).toHaveLength(50);
    let key = counting(keySize);
    let plaintext = counting(loom.info(cipher).blockSize);
    for (const expected of steps) {
      const block = loom.blockCipher(cipher, key);
      const ciphertext = block.encrypt(plaintext);
      expect(hex(ciphertext)).toBe(expected);
      expect(block.decrypt(ciphertext)).toEqual(plaintext);
      key = key.map((_, at) => ciphertext[at % ciphertext.length]);
      plaintext = ciphertext;
    }
  });
});
