import type { Font, FontGlyph } from '@lcm/core';

/**
 * Where a font keeps the parts of accented letters, past all of Unicode. Added to a combining mark's code point it
 * gives the mark, and added to a letter's, the short form that leaves room for a mark above.
 */
export const PART = 0x110000;

/**
 * Adds accented letters to a font of one-byte rows that holds the combining marks and the short forms. Building
 * them here takes less space than storing them. A letter is missing where its marks would need the same row.
 */
export function withAccents(parts: Font): Font {
  const find = (codePoint: number): FontGlyph | undefined => {
    const whole = parts.glyph(codePoint);
    const pieces = !whole && /^(.+)(\p{M})$/u.exec(String.fromCharCode(codePoint).normalize('NFD'));
    if (!pieces || codePoint !== (codePoint & 0xffff)) return whole;
    const base = pieces[1]?.normalize().charCodeAt(0) ?? 0;
    const mark = parts.glyph(PART + (pieces[2]?.charCodeAt(0) ?? 0))?.data;
    const letter = mark && base !== codePoint && ((mark[0] && parts.glyph(PART + base)) || find(base));
    if (!letter || letter.data.some((row, y) => row && mark[y])) return undefined;
    return { ...letter, data: letter.data.map((row, y) => row | (mark[y] ?? 0)) };
  };
  return { ...parts, glyph: (codePoint) => (codePoint < PART ? find(codePoint) : undefined) };
}
