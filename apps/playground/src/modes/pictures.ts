import { checkSize } from '../files.ts';
import { SIDE, toBytes } from './tiles.ts';

const MAX_MEBIBYTES = 20;
const MAX_MEGAPIXELS = 64;

function drawn(draw: (context: OffscreenCanvasRenderingContext2D) => void): Uint8Array {
  const context = new OffscreenCanvas(SIDE, SIDE).getContext('2d') as OffscreenCanvasRenderingContext2D;
  draw(context);
  return toBytes(context.getImageData(0, 0, SIDE, SIDE));
}

/** A sailing boat, in flat colours of the palette. */
const SHAPES = [
  ['#9cf', 'M0 0h160v160H0z'],
  ['#fc3', 'M112 30a18 18 0 1 0 36 0a18 18 0 1 0-36 0'],
  ['#fff', 'M72 12v88H16z'],
  ['#f63', 'M80 28l52 72H80z'],
  ['#336', 'M72 8h4v104h-4z'],
  ['#069', 'M0 128q10-8 20 0t20 0 20 0 20 0 20 0 20 0 20 0 20 0v32H0z'],
  ['#336', 'M16 108h124l-24 28H36z'],
];

export const builtInPicture = (): Uint8Array =>
  drawn((context) => {
    for (const [colour, path] of SHAPES) {
      context.fillStyle = colour;
      context.fill(new Path2D(path));
    }
  });

/** Loading tells the size without decoding the pixels, so a small file cannot claim gigabytes. */
function load(file: File): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  return new Promise<HTMLImageElement>((resolve, reject) => {
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error('This browser cannot read it as a picture. Try PNG, JPEG or WebP.'));
  }).finally(() => URL.revokeObjectURL(image.src));
}

/** The square in the middle of the picture, on white. */
export async function readPicture(file: File): Promise<Uint8Array> {
  checkSize(file.size, MAX_MEBIBYTES, 'Choose a smaller picture.');
  const image = await load(file);
  const { naturalWidth: width, naturalHeight: height } = image;
  if (width * height > MAX_MEGAPIXELS * 1e6) {
    throw new Error(`It has ${width} × ${height} pixels, and this page takes up to ${MAX_MEGAPIXELS} million.`);
  }
  const scale = SIDE / Math.min(width, height);
  return drawn((context) => {
    context.fillStyle = '#fff';
    context.fillRect(0, 0, SIDE, SIDE);
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, (SIDE - width * scale) / 2, (SIDE - height * scale) / 2, width * scale, height * scale);
  });
}
