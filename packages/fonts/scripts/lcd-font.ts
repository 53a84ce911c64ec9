// The font that stands beside an HD44780's own letters: capitals of seven rows, small letters of five.
// misc-fixed 6x12 has those proportions within five columns; 5x8 and 6x9 are a row shorter.
import { accentParts } from './lcd-accents.js';
import { DRAWN } from './lcd-art.js';
import { cellRows, codePoints, romPatterns, x11Font } from './sources.js';

/** Runs of characters by their first code in ROM A00, after the HD44780U datasheet's table 4. */
const FROM_A00: readonly [number, string][] = [
  [0x20, String.fromCharCode(...codePoints([[0x20, 0x5b]]))],
  [0x5c, `¥${String.fromCharCode(...codePoints([[0x5d, 0x7d]]))}→←`],
  [0xa1, String.fromCharCode(...codePoints([[0xff61, 0xff9f]]))],
  [0xe0, 'α'],
  [0xe3, 'ε'],
  [0xe5, 'σ'],
  [0xe8, '√'],
  [0xec, '¢'],
  [0xf2, 'θ∞'],
  [0xf7, 'π'],
  [0xfa, '千万円÷'],
];

/** The same for ROM A02, whose patterns stand one row lower. */
const FROM_A02: readonly [number, string][] = [
  [0x10, '▶◀'],
  [0x16, '●↵↑↓'],
  [0x1c, '≤≥▲▼'],
  [0x5c, '\\'],
  [0x7e, '~⌂'],
  [0x91, '♪'],
  [0x98, '🔔'],
  [0x9d, '♥'],
  [0xa1, '¡'],
  [0xa9, '©ª«'],
  [0xae, '®'],
  [0xb1, '±²³'],
  [0xb9, '¹º»¼½¾¿'],
];

const FROM_FIXED = [
  ...'£¤¦§¬¶·×ÆÐÞßðþĲĳĸŊŋŒœŦŧƏəƒ†•…‹›€↔↕■□◆♠♣♦',
  ...String.fromCharCode(
    ...codePoints([
      [0x391, 0x3a1], // Greek
      [0x3a3, 0x3a9],
      [0x3b1, 0x3c9],
      [0x402, 0x45f], // Cyrillic
    ]),
  ),
  ...'ґҒғҚқҢңҮүҰұҺһӨө',
];

const rowsOf = (row: (y: number) => number) => Array.from({ length: 8 }, (_, y) => row(y));

/** Block elements and light box drawing, which must reach the edges of the cell. */
function geometry(): [string, number[]][] {
  // The arms of each box character: up 8, down 4, left 2, right 1.
  const arms = {
    '─': 3,
    '│': 12,
    '┌': 5,
    '┐': 6,
    '└': 9,
    '┘': 10,
    '├': 13,
    '┤': 14,
    '┬': 7,
    '┴': 11,
    '┼': 15,
  };
  const boxRow = (arm: number, y: number) =>
    y === 3 ? 4 | (arm & 2 ? 24 : 0) | (arm & 1 ? 3 : 0) : arm & (y < 3 ? 8 : 4) ? 4 : 0;
  const shapes: [string, (y: number) => number][] = [
    ...[...'▁▂▃▄▅▆▇█'].map((c, i): (typeof shapes)[0] => [c, (y) => (y >= 7 - i ? 31 : 0)]),
    ...[...'▏▍▌▊'].map((c, i): (typeof shapes)[0] => [c, () => (0b1111100000 >> (i + 1)) & 31]),
    ...Object.entries(arms).map(([c, arm]): (typeof shapes)[0] => [c, (y) => boxRow(arm, y)]),
    ['▀', (y) => (y < 4 ? 31 : 0)],
    ['▐', () => 0b00011],
    ['░', (y) => [0b10001, 0, 0b00100, 0][y % 4] ?? 0],
    ['▒', (y) => (y % 2 ? 0b01010 : 0b10101)],
    ['▓', (y) => (y % 2 ? 31 : 0b10101)],
  ];
  return shapes.map(([character, row]) => [character, rowsOf(row)]);
}

/** The font's cells by code point. */
export function lcdCells(): Map<number, number[]> {
  const cells = new Map<string, number[]>();
  const fixed = x11Font('6x12');
  for (const character of FROM_FIXED.filter((c) => c.normalize('NFD') === c)) {
    const rows = cellRows(fixed, character.charCodeAt(0), 5);
    if (rows) cells.set(character, rows.slice(3, 11));
  }
  for (const [rom, runs, lift] of [
    [romPatterns('A00'), FROM_A00, false],
    [romPatterns('A02'), FROM_A02, true],
  ] as const) {
    for (const [first, characters] of runs) {
      for (const [i, character] of [...characters].entries()) {
        const rows = rom[first + i] ?? [];
        cells.set(character, lift && !rows[0] ? [...rows.slice(1), 0] : rows);
      }
    }
  }
  for (const [character, rows] of [...geometry(), ...DRAWN]) cells.set(character, rows);
  const whole = [...cells].map(([character, rows]) => [character.codePointAt(0) ?? 0, rows] as const);
  return new Map([...whole, ...accentParts(cells)]);
}
