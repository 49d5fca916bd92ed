// Blowfish starts from the fraction of pi. Computing it once is quick, and saves 4 KB in every bundle.
import { once } from '../define.ts';

const WORDS = 18 + 4 * 256;
const GUARD_BITS = 64;
const BITS_PER_TERM = 47;

/** Terms `first` to `end - 1` of the Chudnovskys' series, by binary splitting. */
function series(first: bigint, end: bigint): [p: bigint, q: bigint, sum: bigint] {
  if (end - first === 1n) {
    const p = (5n - 6n * first) * (2n * first - 1n) * (6n * first - 1n);
    return [p, 10939058860032000n * first ** 3n, p * (545140134n * first + 13591409n)];
  }
  const middle = (first + end) / 2n;
  const low = series(first, middle);
  const high = series(middle, end);
  return [low[0] * high[0], low[1] * high[1], high[1] * low[2] + low[0] * high[2]];
}

/** The first 1,042 words after the point: 18 round keys, then four S-boxes. */
export const piWords: () => Int32Array = /* @__PURE__ */ once(() => {
  const bits = 32 * WORDS + GUARD_BITS;
  const [, q, sum] = series(1n, BigInt(Math.ceil(bits / BITS_PER_TERM) + 1));
  // 4001 / 40 solves Pell's equation for 10005, and each squaring doubles the digits it shares with the root.
  let [x, y] = [4001n, 40n];
  for (let exact = 24; exact < bits; exact *= 2) [x, y] = [2n * x * x - 1n, 2n * x * y];
  const root = (x << BigInt(bits)) / y;
  const digits = ((426880n * root * q) / (13591409n * q + sum)).toString(16).slice(1);
  return new Int32Array(WORDS).map((_, word) => Number.parseInt(digits.slice(8 * word, 8 * word + 8), 16));
});
