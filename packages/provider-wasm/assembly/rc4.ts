// RC4, a module of its own. Its state is the permutation and then the two indexes into it.
import { INPUT, STATE, WORK } from './layout';

export { CHUNK, END, INPUT, KEYS, STATE, TABLES, WORK } from './layout';

const I = STATE + 256;
const J = I + 1;

export const STATE_BYTES: usize = J + 1 - STATE;

/** The key lies at INPUT. */
export function runExpandKey(length: usize): void {
  for (let i: usize = 0; i < 256; i++) store<u8>(i, <u8>i, STATE);
  for (let i: usize = 0, j: usize = 0; i < 256; i++) {
    const held = <usize>load<u8>(i, STATE);
    j = (j + held + <usize>load<u8>(i % length, INPUT)) & 255;
    store<u8>(i, load<u8>(j, STATE), STATE);
    store<u8>(j, <u8>held, STATE);
  }
  store<u16>(I, 0);
}

export function runXor(length: usize): void {
  let i = <u32>load<u8>(I);
  let j = <u32>load<u8>(J);
  for (let at: usize = 0; at < length; at++) {
    i = (i + 1) & 255;
    const first = <u32>load<u8>(i, STATE);
    j = (j + first) & 255;
    const second = <u32>load<u8>(j, STATE);
    store<u8>(i, second, STATE);
    store<u8>(j, first, STATE);
    store<u8>(at, load<u8>((first + second) & 255, STATE), WORK);
  }
  store<u8>(I, i);
  store<u8>(J, j);
  for (let at: usize = 0; at < length; at += 16)
    v128.store(at, v128.xor(v128.load(at, INPUT), v128.load(at, WORK)), WORK);
}
