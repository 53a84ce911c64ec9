import type { Font, FontGlyph } from '@lcm/core';

/** A font of equal cells, as the generator writes it. */
export interface PackedFont {
  readonly width: number;
  readonly height: number;
  readonly ascent: number;
  /** The characters that spell a row of dots: the digits of a number whose highest bit is leftmost. */
  readonly alphabet: string;
  /** The cells in code point order, row after row. A decimal number before a cell skips that many code points. */
  readonly cells: string;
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
  { width, height, ascent, alphabet, cells }: PackedFont,
  shape: (rows: number[], width: number, codePoint: number) => FontGlyph = (rows) =>
    glyphFromRows(rows, width),
): Font {
  const digits = Math.ceil(width / 6);
  const glyphs = new Map<number, FontGlyph | string | undefined>();
  return {
    height,
    ascent,
    glyph(codePoint) {
      if (!glyphs.size) {
        let at = -1;
        for (const [, skip, cell] of cells.matchAll(new RegExp(`(\\d*)(.{${height * digits}})`, 'g'))) {
          at += Number(skip) + 1;
          glyphs.set(at, cell);
        }
      }
      const cell = glyphs.get(codePoint);
      if (typeof cell !== 'string') return cell;
      const rows = Array.from({ length: height }, (_, y) =>
        [...cell.slice(y * digits, (y + 1) * digits)].reduce(
          (row, digit) => row * alphabet.length + alphabet.indexOf(digit),
          0,
        ),
      );
      const glyph = shape(rows, width, codePoint);
      glyphs.set(codePoint, glyph);
      return glyph;
    },
  };
}
