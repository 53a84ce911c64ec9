import { font5x8 } from '@lcm/fonts/5x8';
import { romA00 } from '@lcm/fonts/hd44780';
import { fontLcd } from '@lcm/fonts/lcd';

const range = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** ROM 1A, one character a code. 0xDF is the kana mark that serves as a degree sign. */
export const ROM_TEXT = [
  '⌠⌡∞∇↵↑↓→←┌┐└┘·®©',
  '™†§¶ΓΔΘΛΞΠΣΥΦΨΩα',
  `${range(0x20, 0x5b)}¥${range(0x5d, 0x7d)}→←`,
  'ÇüéâäàåçêëèïîìÄÅ',
  'ÉæÆôöòûùÿÖÜñÑªº¿',
  ` ${range(0xff61, 0xff9e)}°`,
  'áíóú¢£¥₧ƒ¡ÃãÕõØø',
  '˙¨˚`´½¼×÷≤≥«»≠√¯',
].join('');

/** Shapes that none of the fonts has, drawn for this project. */
const OWN_SHAPES: Record<string, readonly number[]> = {
  '⌠': [0b00010, 0b00101, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100],
  '⌡': [0b00100, 0b00100, 0b00100, 0b00100, 0b00100, 0b00100, 0b10100, 0b01000],
  '₧': [0b11000, 0b10100, 0b11000, 0b10010, 0b10111, 0b10010, 0b10011],
};

function fromFont(codePoint: number): number[] {
  const glyph = fontLcd.glyph(codePoint) ?? font5x8.glyph(codePoint);
  if (!glyph) return [];
  return Array.from({ length: 8 }, (_, row) => (glyph.data[row - glyph.top] ?? 0) >> (3 + glyph.left));
}

function shapeOf(code: number): ArrayLike<number> {
  // ASCII and kana have the same codes as in the HD44780's ROM A00.
  if ((code >= 0x20 && code < 0x80) || (code >= 0xa0 && code < 0xe0)) {
    return romA00.subarray(code * 8, code * 8 + 8);
  }
  return OWN_SHAPES[ROM_TEXT.charAt(code)] ?? fromFont(ROM_TEXT.charCodeAt(code));
}

let dots: Uint8Array | undefined;

/** Eight rows for each code, bit 4 leftmost. They show the right characters, but are not the chip's own shapes. */
export function romDots(): Uint8Array {
  if (!dots) {
    dots = new Uint8Array(256 * 8);
    for (let code = 0; code < 256; code++) dots.set(shapeOf(code), code * 8);
  }
  return dots;
}
