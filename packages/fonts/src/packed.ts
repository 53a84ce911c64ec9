import type { Font, FontGlyph } from '@lcm/core';

/** A font of equal cells, as the generator writes it. */
export interface PackedFont {
  readonly width: number;
  readonly height: number;
  readonly ascent: number;
  /** The code points, as pairs: how many to skip, then how many have a glyph. */
  readonly runs: readonly number[];
  /** Glyph after glyph, row after row, six dots a character: bit 5 leftmost, added to {@link DIGIT_ZERO}. */
  readonly dots: string;
}

/** The character code of six blank dots. The 64 codes from here on are printable ASCII. */
export const DIGIT_ZERO = 0x3f;

function glyphIndex(runs: readonly number[], codePoint: number): number {
  let rest = codePoint;
  let index = 0;
  for (let i = 0; i < runs.length; i += 2) {
    const count = runs[i + 1] ?? 0;
    rest -= runs[i] ?? 0;
    if (rest < count) return rest >= 0 && Number.isInteger(rest) ? index + rest : -1;
    rest -= count;
    index += count;
  }
  return -1;
}

/** A glyph from rows of `width` bits, the highest leftmost. */
export function glyphFromRows(rows: readonly number[], width: number, advance = width): FontGlyph {
  const stride = Math.ceil(width / 8);
  const data = new Uint8Array(stride * rows.length).map(
    (_, i) => ((rows[Math.floor(i / stride)] ?? 0) << (32 - width)) >>> (24 - (i % stride) * 8),
  );
  return { width, height: rows.length, data, left: 0, top: 0, advance };
}

/** A font that decodes each glyph when it is first asked for. `shape` may change the glyph on the way. */
export function unpackFont(
  { width, height, ascent, runs, dots }: PackedFont,
  shape: (rows: number[], width: number, codePoint: number) => FontGlyph = (rows) =>
    glyphFromRows(rows, width),
): Font {
  const digits = Math.ceil(width / 6);
  const cache = new Map<number, FontGlyph>();
  return {
    height,
    ascent,
    glyph(codePoint) {
      let glyph = cache.get(codePoint);
      const index = glyph ? -1 : glyphIndex(runs, codePoint);
      if (index < 0) return glyph;
      let at = index * height * digits;
      const rows = Array.from({ length: height }, () => {
        let row = 0;
        for (let i = 0; i < digits; i++) row = (row << 6) | (dots.charCodeAt(at++) - DIGIT_ZERO);
        return row >> (digits * 6 - width);
      });
      glyph = shape(rows, width, codePoint);
      cache.set(codePoint, glyph);
      return glyph;
    },
  };
}
