import { DIGIT_ZERO, type PackedFont } from '../src/packed.js';

/** Rows of `width` dots in the text form of {@link PackedFont.dots}. */
export function packRows(rows: readonly number[], width: number): string {
  const digits = Math.ceil(width / 6);
  let text = '';
  for (const row of rows) {
    const padded = row << (digits * 6 - width);
    for (let i = digits - 1; i >= 0; i--)
      text += String.fromCharCode(DIGIT_ZERO + ((padded >> (i * 6)) & 63));
  }
  return text;
}

/** Packs cells, given by code point. */
export function packFont(
  cells: ReadonlyMap<number, readonly number[]>,
  { width, height, ascent }: Pick<PackedFont, 'width' | 'height' | 'ascent'>,
): PackedFont {
  const runs: number[] = [];
  let dots = '';
  let end = 0;
  for (const [codePoint, rows] of [...cells].sort(([a], [b]) => a - b)) {
    if (codePoint === end && runs.length > 0) runs.push((runs.pop() ?? 0) + 1);
    else runs.push(codePoint - end, 1);
    end = codePoint + 1;
    dots += packRows(rows, width);
  }
  return { width, height, ascent, runs, dots };
}
