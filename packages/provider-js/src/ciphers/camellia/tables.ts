// The constants of RFC 3713.
import { once } from '../../define.ts';
import { decode } from '../../support/decode.ts';
import { rotateByte } from '../../support/field.ts';

const SBOX1 = [
  'cIIs7LMnwOXkhVc16gyuQSPva5NFGaUh7Q5PTh1lkr2GuK+PfOsfzj4w3F9exQsapuE5ytVHXT3ZAVrWUVZsTYsNmmb7zLAtdBIrIPCxhJnfTMvC',
  'NH52BW23qTHRFwTXFFg6Yd4bERwyD5wWUxjyIv5Ez7LDtXqRJAjoqGD8aVCq0KB9oYlil1RbHpXg/2TSEMQASKP3dduKA+baCT/dlIdcgwLNSpAz',
  'c2f2851/v+JSm9gmyDfGO4GWb0sTvmMu6XmnjJ9uvI4p9fm2L/20WXiYBmrnRnG61CWrQoiijfpyB7lV+O6sCjZJKmg8OPGkQCjTe7vJQ8EV4630',
  'd8eAng==',
];

export const SIGMA: readonly number[] = [
  0xa09e667f, 0x3bcc908b, 0xb67ae858, 0x4caa73b2, 0xc6ef372f, 0xe94f82be, 0x54ff53a5, 0xf1d36f1c, 0x10e527fa,
  0xde682d1d, 0xb05688c2, 0xb3e6c1fd,
];

/** The four S-boxes, each copied into the three bytes of a word that the P-function adds it to. */
export const camelliaTables: () => Int32Array = /* @__PURE__ */ once(() => {
  const box = decode(SBOX1);
  const tables = new Int32Array(4 * 256);
  for (let x = 0; x < 256; x++) {
    tables[x] = box[x] * 0x01010100;
    tables[256 + x] = rotateByte(box[x], 1) * 0x00010101;
    tables[512 + x] = rotateByte(box[x], 7) * 0x01000101;
    tables[768 + x] = box[rotateByte(x, 1)] * 0x01010001;
  }
  return tables;
});
