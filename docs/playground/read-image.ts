import type { Bitmap } from '@lcm/core';
import { type Pixels, readPbm, readXbm } from '@lcm/graphics';

const MAX_MEGABYTES = 64;
/** Several times the widest panel, so that shrinking to this first loses nothing. */
const MAX_SIDE = 960;

async function decode(file: File): Promise<Pixels> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch (cause) {
    throw new Error('this browser cannot read it as a picture. Try PNG, JPEG, GIF, SVG, PBM or XBM', {
      cause,
    });
  } finally {
    URL.revokeObjectURL(image.src);
  }
  // An SVG may have no size of its own.
  const [fullWidth, fullHeight] = [image.naturalWidth || MAX_SIDE, image.naturalHeight || MAX_SIDE];
  const scale = Math.min(1, MAX_SIDE / Math.max(fullWidth, fullHeight));
  const [width, height] = [Math.ceil(fullWidth * scale), Math.ceil(fullHeight * scale)];
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  if (!context) throw new Error('this browser has no 2D canvas');
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/** The pixels of a file that the user chose. Rejects with a message for the user. */
export async function readImage(file: File): Promise<Pixels | Bitmap> {
  if (file.size > MAX_MEGABYTES * 1e6) throw new Error(`it is larger than ${MAX_MEGABYTES} MB`);
  const read = /\.pbm$/i.test(file.name) ? readPbm : /\.xbm$/i.test(file.name) ? readXbm : undefined;
  return read ? read(new Uint8Array(await file.arrayBuffer())) : decode(file);
}
