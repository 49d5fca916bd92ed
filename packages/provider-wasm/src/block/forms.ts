// Keys and tables that a kernel wants in another form than provider-js has them.
import { ariaLayers, desSchedule, kasumiBoxes } from '@cipherloom/provider-js/internal';

/**
 * For a schedule of both directions whose size varies: puts the bytes of one direction in front, in eight bytes.
 * Before that come `spare` zero words.
 */
export function withLength(keys: Int32Array, spare = 0): Int32Array {
  const prefixed = new Int32Array(spare + 2 + keys.length);
  prefixed[spare] = keys.byteLength / 2;
  prefixed.set(keys, spare + 2);
  keys.fill(0);
  return prefixed;
}

/** The kernel expands the key itself, since provider-js would look up a table. See assembly/aes-block.ts. */
export function unexpandedAesKey(key: Uint8Array): Uint8Array {
  const schedule = new Uint8Array(16 + key.length);
  schedule[0] = key.length;
  schedule.set(key, 16);
  return schedule;
}

export function ariaTables(): Int32Array {
  const { odd, even } = ariaLayers();
  return Int32Array.of(...odd.spread, ...even.spread, ...even.plain);
}

const MASK_WORDS = 4;

export const unmaskedDesSchedule = (key: Uint8Array): Int32Array => withLength(desSchedule(key), MASK_WORDS);

export function desxSchedule(key: Uint8Array): Int32Array {
  const schedule = unmaskedDesSchedule(key.subarray(0, 8));
  const masks = new DataView(key.buffer, key.byteOffset + 8);
  for (let word = 0; word < MASK_WORDS; word++) schedule[word] = masks.getInt32(4 * word);
  return schedule;
}

/** Half of FI gives seven bits above nine. Each of its two inputs adds a share to both. */
export function kasumiTables(): Uint16Array {
  const { s7, s9 } = kasumiBoxes();
  return Uint16Array.of(
    ...s9.map((nine) => ((nine & 127) << 9) | nine),
    ...Array.from(s7, (seven, input) => ((seven ^ input) << 9) | input),
  );
}
