import { type Bitmap, LcmError } from '@lcm/core';
import { strideOf } from './checks.js';
import { badFormat, checkStatedSize, fileBytes, withCleanPadding } from './file.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;
const COMMENTS = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/g;

/** The value of a C integer literal, or NaN. */
function literal(text: string): number {
  if (/^0[0-7]+$/.test(text)) return Number.parseInt(text, 8);
  return /^(?:0x[\da-f]+|0b[01]+|\d+)$/i.test(text) ? Number(text) : Number.NaN;
}

function defined(header: string, name: string): number {
  const text = new RegExp(`#[ \\t]*define[ \\t]+\\S{0,255}${name}[ \\t]+(\\w+)`, 'i').exec(header)?.[1];
  if (text === undefined) throw badFormat(`This is not a whole XBM file: it has no #define of its ${name}`);
  const value = literal(text);
  if (Number.isNaN(value)) throw badFormat(`The XBM header is damaged: its ${name} is not a number`);
  return value;
}

/** XBM has the leftmost dot in the lowest bit. */
function mirror(byte: number): number {
  let mirrored = 0;
  for (let bit = 0; bit < 8; bit++) mirrored |= ((byte >> bit) & 1) << (7 - bit);
  return mirrored;
}

/**
 * Reads an XBM file, of X11's bytes or X10's 16-bit words; of several images in one file, the first. Throws
 * `BAD_FORMAT` for a cut or damaged file, and `TOO_LARGE` past `IMAGE_LIMITS` or 256 MiB of text.
 */
export function readXbm(file: Uint8Array | ArrayBuffer | string): Bitmap {
  const bytes = fileBytes(file);
  if (bytes.length === 0) throw badFormat('The XBM file is empty');
  if (bytes.length > MAX_FILE_BYTES)
    throw new LcmError('TOO_LARGE', 'The XBM file is past the limit of 256 MiB');
  const text = new TextDecoder().decode(bytes).replace(COMMENTS, ' ');
  const open = text.indexOf('{');
  const header = open < 0 ? text : text.slice(0, open);
  const width = defined(header, 'width');
  const height = defined(header, 'height');
  checkStatedSize('XBM', width, height);
  const close = text.indexOf('}', open);
  if (open < 0 || close < 0) throw badFormat('The XBM file is cut short: its list of values has no end');

  const unit = /\b(?:short|uint16_t)\s/.test(header) ? 2 : 1;
  const stride = strideOf(width);
  const perRow = Math.ceil(stride / unit);
  const needed = perRow * height;
  const wrongCount = (has: string | number) =>
    badFormat(`The XBM file is damaged: ${width}x${height} needs ${needed} values, and it has ${has}`);
  if (close - open < needed) throw wrongCount('fewer');
  const data = new Uint8Array(stride * height);
  let count = 0;
  for (const [token] of text.slice(open + 1, close).matchAll(/[^\s,]+/g)) {
    const value = literal(token);
    if (!(value < 256 ** unit)) {
      throw badFormat(
        `The XBM file is damaged: value ${count + 1} is not a number from 0 to ${256 ** unit - 1}`,
      );
    }
    // Some writers close the list with a spare zero; anything else means that the size is wrong.
    if (count >= needed && value !== 0) throw wrongCount('more');
    const column = (count % perRow) * unit;
    const index = Math.floor(count / perRow) * stride + column;
    if (count++ >= needed) continue;
    data[index] = mirror(value);
    if (unit === 2 && column + 1 < stride) data[index + 1] = mirror(value >> 8);
  }
  if (count < needed) throw wrongCount(count);
  return withCleanPadding(width, height, data);
}
