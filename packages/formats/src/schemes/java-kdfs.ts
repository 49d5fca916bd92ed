// Ways from a password to a key that only Java programs use.
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { hash, yieldIfDue } from '@cipherloom/digest';
import { utf16le } from '../encoding/text.ts';

/** Hashes between turns of the event loop. */
const BATCH = 256;

async function repeat(start: Uint8Array, times: number, step: (bytes: Uint8Array) => Uint8Array): Promise<Uint8Array> {
  let result = start;
  for (let count = 1; count <= times; count++) {
    result = step(result);
    if (count % BATCH === 0) await yieldIfDue();
  }
  return result;
}

/** PBEWithMD5AndTripleDES: each half of the salt is hashed with the password, over and over. */
export async function sunTripleDes(password: Uint8Array, salt: Uint8Array, iterations: number): Promise<Uint8Array> {
  const halves = [salt.slice(0, 4), salt.slice(4)];
  if (equalBytes(halves[0], halves[1])) halves[0].reverse();
  const stretch = (half: Uint8Array) => repeat(half, iterations, (last) => hash('md5', concatBytes([last, password])));
  return concatBytes([await stretch(halves[0]), await stretch(halves[1])]);
}

/** The first bytes of Sun's SHA1PRNG after `setSeed`. Each output is added to the state, as signed bytes. */
export function sha1Prng(seed: Uint8Array, length: number): Uint8Array {
  const state = Int8Array.from(hash('sha1', seed));
  const outputs: Uint8Array[] = [];
  while (outputs.length * state.length < length) {
    const before = new Uint8Array(state);
    const output = hash('sha1', before);
    outputs.push(output);
    let carry = 1;
    for (const [at, byte] of Int8Array.from(output).entries()) {
      const sum = state[at] + byte + carry;
      state[at] = sum;
      carry = sum >> 8;
    }
    if (equalBytes(before, new Uint8Array(state))) state[0]++;
  }
  return concatBytes(outputs);
}

/** SHA-1's block. */
const BLOCK = 64;

const repeatToBlocks = (bytes: Uint8Array): Uint8Array =>
  Uint8Array.from({ length: BLOCK * Math.ceil(bytes.length / BLOCK) }, (_, at) => bytes[at % bytes.length]);

/** The password as PKCS#12 takes it: UTF-16, big-endian, with a zero at its end. */
function bmpString(password: Uint8Array): Uint8Array {
  const littleEndian = utf16le(`${new TextDecoder().decode(password)}\0`);
  return littleEndian.map((_, at) => littleEndian[at ^ 1]);
}

/** RFC 7292, appendix B.2, with SHA-1. */
export async function pkcs12(
  purpose: 'key' | 'iv',
  password: Uint8Array,
  salt: Uint8Array,
  { iterations, length }: { iterations: number; length: number },
): Promise<Uint8Array> {
  const diversifier = new Uint8Array(BLOCK).fill(purpose === 'key' ? 1 : 2);
  const input = concatBytes([repeatToBlocks(salt), repeatToBlocks(bmpString(password))]);
  let material = new Uint8Array(0);
  while (material.length < length) {
    const digest = await repeat(concatBytes([diversifier, input]), iterations, (last) => hash('sha1', last));
    material = concatBytes([material, digest]);
    // Each block of the input, as a big-endian number, gains the repeated digest and one.
    for (let start = 0; start < input.length; start += BLOCK) {
      for (let at = BLOCK - 1, carry = 1; at >= 0; at--) {
        carry += input[start + at] + digest[at % digest.length];
        input[start + at] = carry;
        carry >>= 8;
      }
    }
  }
  return material.slice(0, length);
}
