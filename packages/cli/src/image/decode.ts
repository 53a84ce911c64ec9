import { type Bitmap, LcmError } from '@lcm/core';
import { type Pixels, readPbm, readXbm } from '@lcm/graphics';
import { describeUnread, formatOf } from './formats.js';

const READABLE = 'PNG, JPEG, GIF, BMP, PBM or XBM';

async function decode(
  bytes: Uint8Array,
  shownAt?: Pick<Bitmap, 'width' | 'height'>,
): Promise<Pixels | Bitmap> {
  if (bytes.length === 0) throw new LcmError('BAD_FORMAT', 'The file is empty');
  const format = formatOf(bytes);
  if (format === 'PBM') return readPbm(bytes);
  if (format === 'XBM') return readXbm(bytes);
  if (format) return (await import('./raster.js')).decodeRaster(bytes, format, shownAt);
  const kind = describeUnread(bytes);
  throw new LcmError(
    'BAD_FORMAT',
    kind
      ? `This is ${kind}, which lcm does not read; it needs ${READABLE}`
      : `Unknown format; the file is not ${READABLE}`,
  );
}

/**
 * Decodes a PNG, JPEG, GIF, BMP, PBM or XBM file, known by its content, into an upright picture for `fitImage`.
 * Rejects with `BAD_FORMAT` or `TOO_LARGE`, in a message that starts with `name`.
 *
 * `shownAt` is the size that the picture will be scaled to. With it, a much larger JPEG is decoded at down to an
 * eighth of its size, which saves most of the time and memory; leave it out if the picture is not to be scaled.
 */
export async function decodeImage(
  bytes: Uint8Array,
  name: string,
  shownAt?: Pick<Bitmap, 'width' | 'height'>,
): Promise<Pixels | Bitmap> {
  try {
    return await decode(bytes, shownAt);
  } catch (error) {
    if (!(error instanceof LcmError)) throw error;
    throw new LcmError(error.code, `${name}: ${error.message}`, { cause: error });
  }
}
