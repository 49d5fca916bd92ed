// A picture as bytes: one byte to a pixel, ordered so that each cipher block is a square tile that the eye can find.

export const BLOCK = 16;
export const TILE = 4;
export const TILES_ACROSS = 40;
export const SIDE = TILE * TILES_ACROSS;
export const BLOCKS = TILES_ACROSS ** 2;

/** The palette has six levels of red, green and blue. The 40 byte values left over repeat its start. */
const LEVELS = 6;
const STEP = 255 / (LEVELS - 1);

export const blockAt = (bytes: Uint8Array, index: number): Uint8Array =>
  bytes.subarray(index * BLOCK, (index + 1) * BLOCK);

function byteOf(pixel: number, side: number): number {
  const [x, y] = [pixel % side, Math.floor(pixel / side)];
  const tile = Math.floor(y / TILE) * (side / TILE) + Math.floor(x / TILE);
  return tile * BLOCK + (y % TILE) * TILE + (x % TILE);
}

export function toBytes({ data }: ImageData): Uint8Array {
  const bytes = new Uint8Array(SIDE * SIDE);
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const [red, green, blue] = data.subarray(4 * pixel, 4 * pixel + 3).map((level) => Math.round(level / STEP));
    bytes[byteOf(pixel, SIDE)] = (red * LEVELS + green) * LEVELS + blue;
  }
  return bytes;
}

/** `side` is `SIDE` for a whole picture, or `TILE` for one block. */
export function toImage(bytes: Uint8Array, side: number): ImageData {
  const image = new ImageData(side, side);
  for (let pixel = 0; pixel < side * side; pixel++) {
    const colour = bytes[byteOf(pixel, side)];
    const levels = [LEVELS ** 2, LEVELS, 1].map((place) => STEP * (Math.floor(colour / place) % LEVELS));
    image.data.set([...levels, 255], 4 * pixel);
  }
  return image;
}
