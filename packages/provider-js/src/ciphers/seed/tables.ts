// The S-boxes of SEED (RFC 4269).
import { once } from '../../define.ts';
import { decode } from '../../support/decode.ts';
import { rotateRight } from '../../support/words.ts';

const S1 = [
  'qYXW01QdrCVdQxgeUfzKYyhEIJ3g4sgXpY8De7sT0u5wjD+oMt32dOyVC1dcW70BJBxzmBDM8tks53KDm9GGyWBQo+sNtp5Pt1rGeKYSr9Vhw7RB',
  'Un2NCB+ZABkEU/fh/XYvJ7CLDquibpNNaXwJCr/v88WHFP5k3i5LGgYha2YC9ZKKDLN+0HpHluUmgK3foTA3rjYVIjj0p0VMgemElzXLzjxxEceJ',
  'dfva+JRZgsT/STlnwM/XuA+OQiORbNukNPFIwm89LUC+PrzBqrpOVTvcaH+c2EpWd6DtRrUrZfrjubGfXvnmsjHqbV/k8M2IFjpY1GIpBzPoGwV5',
  'kGoqmg==',
];

const S2 = [
  'OOgtps/es7ivYFXHRG9rW8NiM7UpoOKn05ERBhy8NkvviGyoF8QW9MJF4dY/PY6YKE72PqX5Dd/YK2Z6Jy/xckLUQcBzZ6yL962AH8osqjTSC+7p',
  'XZQY+FeuCMUTzYa5/33BMfWKarHRINcCIgRocQfbnZlhvuZZ3VGQ3Jqjq9CBD0ca4+yNv5Z7XKKhYyNNyJ6cOgwuum6fWvKS80l4zBX7cHV/NRAD',
  'ZG3GdNW06gl2Gf5AEuC9BfoB8CpeqVZDhRSJm7DlSHmX/B6CIYwbX3dUsh0lTwBG7VhS637ayf0wlWU8tuS7fA5QOSYyhGmTN+ckpMtTCofZTIOP',
  'zjtKtw==',
];

const MASKS = 0x3fcff3fc;

/** SS3 to SS0: what each byte of a word, from the highest, adds to the function G. */
export const seedTable: () => Int32Array = /* @__PURE__ */ once(() => {
  const boxes = [decode(S1), decode(S2)];
  return new Int32Array(4 * 256).map((_, index) => {
    const place = 3 - (index >> 8);
    return (boxes[place & 1][index & 255] * 0x01010101) & rotateRight(MASKS, 8 * place);
  });
});
