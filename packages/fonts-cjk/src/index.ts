import type { Font, FontGlyph } from '@lcm/core';
import { findGlyph, HEIGHT } from './table.js';
import { full, half } from './unifont.generated.js';

const cache = new Map<number, FontGlyph>();

/**
 * A subset of GNU Unifont: Big5, GB 2312, JIS X 0208, kana and full-width forms at 16x16 dots; Latin, Greek,
 * Cyrillic and half-width katakana at 8x16. Each glyph is decoded when it is first asked for.
 */
export const fontCjk16: Font = {
  height: HEIGHT,
  ascent: 14,
  glyph(codePoint) {
    let glyph = cache.get(codePoint);
    if (glyph || codePoint !== (codePoint & 0xffff)) return glyph;
    const character = String.fromCharCode(codePoint);
    glyph = findGlyph(half, character) ?? findGlyph(full, character);
    if (glyph) cache.set(codePoint, glyph);
    return glyph;
  },
};
