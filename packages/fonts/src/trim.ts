import type { FontGlyph } from '@lcm/core';
import { glyphFromRows } from './packed.js';

// Digits keep their cell so that a changing number does not jitter; lines and blocks so that they still join.
const keepsCell = (codePoint: number) =>
  (codePoint >= 0x30 && codePoint <= 0x39) ||
  codePoint === 0x2007 ||
  (codePoint >= 0x2500 && codePoint <= 0x259f);

/** The proportional form of a fixed glyph: its inked columns and one blank one. A blank glyph is half a cell. */
export function trimGlyph(rows: number[], width: number, codePoint: number): FontGlyph {
  if (keepsCell(codePoint)) return glyphFromRows(rows, width);
  const ink = rows.reduce((all, row) => all | row, 0);
  if (ink === 0) return glyphFromRows(rows, Math.ceil(width / 2));
  const right = 31 - Math.clz32(ink & -ink);
  const inked = 32 - Math.clz32(ink) - right;
  return glyphFromRows(
    rows.map((row) => row >> right),
    inked,
    inked + 1,
  );
}
