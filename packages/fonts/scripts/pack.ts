import type { PackedFont } from '../src/packed.js';

// No decimal digits, and the commonest in minified JavaScript first. The commonest rows get those, so that a
// bundle's code and its font compress with one table.
const CHARACTERS = 'etsnir,o(a)=hc.l;du{}pmf:g[]b#wy?vxk&>-_+|!<ACEIRSTDLMNOPBFUGHW*';

/** Rows of five dots, as one base-32 digit each. */
export const packRom = (rows: readonly number[]) => rows.map((row) => row.toString(32)).join('');

/** Packs cells, given by code point. */
export function packFont(
  byCodePoint: ReadonlyMap<number, readonly number[]>,
  { width, height, ascent }: Pick<PackedFont, 'width' | 'height' | 'ascent'>,
): PackedFont {
  const digits = Math.ceil(width / 6);
  const base = 2 ** Math.ceil(width / digits);
  const digitsOf = (row: number) =>
    Array.from({ length: digits }, (_, i) => Math.floor(row / base ** (digits - 1 - i)) % base);

  const all = [...byCodePoint.values()].flat().flatMap(digitsOf);
  const counts = Array.from({ length: base }, (_, value) => all.filter((digit) => digit === value).length);
  const ranking = [...counts.keys()].sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0));
  const alphabet = counts.map((_, value) => CHARACTERS[ranking.indexOf(value)]).join('');

  let cells = '';
  let next = 0;
  for (const [codePoint, rows] of [...byCodePoint].sort(([a], [b]) => a - b)) {
    const spelt = rows.flatMap(digitsOf).map((digit) => alphabet[digit]);
    cells += `${codePoint - next || ''}${spelt.join('')}`;
    next = codePoint + 1;
  }
  return { width, height, ascent, alphabet, cells };
}
