import type { Bitmap } from '@lcm/core';
import { strideOf } from './checks.js';
import { badFormat, checkStatedSize, fileBytes, withCleanPadding } from './file.js';

const LF = 0x0a;
const CR = 0x0d;
const HASH = 0x23;
const ZERO = 0x30;

const isSpace = (byte = 0) => byte === 0x20 || (byte >= 0x09 && byte <= CR);
const isDigit = (byte = 0) => byte >= ZERO && byte <= ZERO + 9;

/**
 * Reads a PBM file, plain (P1) or binary (P4); of several images in one file, the first. Throws `BAD_FORMAT`
 * for a cut or damaged file, and `TOO_LARGE` past `IMAGE_LIMITS`.
 */
export function readPbm(file: Uint8Array | ArrayBuffer | string): Bitmap {
  const bytes = fileBytes(file);
  const magic = String.fromCharCode(...bytes.subarray(0, 2));
  if (bytes.length === 0) throw badFormat('The PBM file is empty');
  if (/P[2356]/.test(magic))
    throw badFormat(`This is a grey or colour Netpbm file (${magic}), not a PBM (P1 or P4)`);
  if (magic !== 'P1' && magic !== 'P4')
    throw badFormat('This is not a PBM file: it does not start with P1 or P4');
  let at = 2;

  const skipComment = () => {
    if (bytes[at] === HASH) while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  };
  const skipBlanks = () => {
    for (skipComment(); isSpace(bytes[at]); skipComment()) at++;
  };
  const readNumber = (name: string) => {
    skipBlanks();
    if (at >= bytes.length) throw badFormat(`The PBM file is cut short before its ${name}`);
    if (!isDigit(bytes[at])) throw badFormat(`The PBM header is damaged: its ${name} is not a number`);
    let value = 0;
    while (isDigit(bytes[at])) value = value * 10 + (bytes[at++] as number) - ZERO;
    return value;
  };

  const width = readNumber('width');
  const height = readNumber('height');
  checkStatedSize('PBM', width, height);
  const stride = strideOf(width);
  const size = stride * height;
  const cutShort = (detail: string) =>
    badFormat(`The PBM file is cut short: ${width}x${height} needs ${detail}`);

  if (magic === 'P4') {
    skipComment();
    if (at < bytes.length && !isSpace(bytes[at]))
      throw badFormat('The PBM header is damaged after its height');
    // One blank ends the header. A CRLF counts as one, unless the picture needs its second byte.
    at += bytes[at] === CR && bytes[at + 1] === LF && bytes.length - at - 2 >= size ? 2 : 1;
    if (bytes.length - at < size)
      throw cutShort(`${size} bytes, and it has ${Math.max(bytes.length - at, 0)}`);
    return withCleanPadding(width, height, new Uint8Array(bytes.subarray(at, at + size)));
  }

  if (bytes.length - at < width * height) throw cutShort(`${width * height} digits`);
  const data = new Uint8Array(size);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      skipBlanks();
      if (at >= bytes.length) throw cutShort(`${width * height} digits, and it has ${y * width + x}`);
      const bit = (bytes[at++] as number) - ZERO;
      if (bit !== 0 && bit !== 1)
        throw badFormat(`The PBM file is damaged: pixel ${x}, ${y} is neither 0 nor 1`);
      const index = y * stride + (x >> 3);
      data[index] = (data[index] as number) | (bit << (7 - (x & 7)));
    }
  }
  return { width, height, data };
}
