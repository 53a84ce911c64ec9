// The parts of accented letters, for a cell of eight rows: capitals fill rows 0 to 6, small letters rows 2 to 6.

import { PART } from '../src/accents.js';

const ABOVE: Record<string, readonly [number, number]> = {
  '\u0300': [0b01000, 0b00100], // grave
  '\u0301': [0b00010, 0b00100], // acute
  '\u0302': [0b00100, 0b01010], // circumflex
  '\u0303': [0b01101, 0b10010], // tilde
  '\u0304': [0b01110, 0b00000], // macron
  '\u0306': [0b01010, 0b00100], // breve, drawn as a caron: a bowl would merge with the letter
  '\u0307': [0b00100, 0b00000], // dot
  '\u0308': [0b01010, 0b00000], // diaeresis
  '\u0309': [0b00110, 0b00010], // hook
  '\u030a': [0b01110, 0b01010], // ring
  '\u030b': [0b01001, 0b10010], // double acute
  '\u030c': [0b01010, 0b00100], // caron
};

const BELOW: Record<string, number> = {
  '\u0323': 0b00100, // dot
  '\u0326': 0b00100, // comma
  '\u0327': 0b01100, // cedilla
  '\u0328': 0b00011, // ogonek
};

// At five rows these capitals would be their small letters, so they keep six and reach below the line.
const SAME_SHAPE = /[COSUWZОИКГΟ]/;

// Shortening by rule would cost these their slant or their middle stroke.
const SHORT: Record<string, readonly number[]> = {
  A: [0b01110, 0b10001, 0b11111, 0b10001, 0b10001],
  G: [0b01111, 0b10000, 0b10011, 0b10001, 0b01111],
  N: [0b10001, 0b11001, 0b10101, 0b10011, 0b10001],
  R: [0b11110, 0b10001, 0b11110, 0b10010, 0b10001],
};

/** Takes out rows that repeat their neighbour, longest run first, until `height` are left. */
function shorten(rows: readonly number[], height: number): number[] {
  const kept = [...rows];
  const runAt = (y: number) => [...kept.slice(y), -1].findIndex((row) => row !== kept[y]);
  while (kept.length > height) {
    const runs = kept.map((_, y) => runAt(y));
    const longest = Math.max(...runs);
    kept.splice(longest > 1 ? runs.indexOf(longest) : kept.length >> 1, 1);
  }
  return kept;
}

/** The marks, and the short forms of the letters that have no room for one above them. */
export function accentParts(cells: ReadonlyMap<string, readonly number[]>): [number, number[]][] {
  const rowsOf = (letter: string) => cells.get(letter)?.slice(0, 7) ?? [];
  const capital = (letter: string) =>
    SHORT[letter.replace('Α', 'A')] ?? shorten(rowsOf(letter), SAME_SHAPE.test(letter) ? 6 : 5);
  const bodies: [string, readonly number[]][] = [
    ...[...'ACDEGHIJKLNORSTUWYZΑΕΗΙΟΥΩГЕІКИУ'].map((letter): [string, readonly number[]] => [
      letter,
      capital(letter),
    ]),
    ['g', shorten(rowsOf('g').slice(1), 5)],
    ['i', rowsOf('ı').slice(2)],
    ['і', rowsOf('ı').slice(2)],
    ['j', rowsOf('ȷ').slice(2)],
  ];
  const part = (character: string, top: number, rows: readonly number[]): [number, number[]] => [
    PART + character.charCodeAt(0),
    Array.from({ length: 8 }, (_, y) => rows[y - top] ?? 0),
  ];
  return [
    ...Object.entries(ABOVE).map(([mark, rows]) => part(mark, 0, rows)),
    ...Object.entries(BELOW).map(([mark, row]) => part(mark, 7, [row])),
    ...bodies.map(([letter, rows]) => part(letter, 2, rows)),
  ];
}
