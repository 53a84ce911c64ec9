import type { FontGlyph } from '@lcm/core';
import { font5x8 } from '@lcm/fonts/5x8';
import { romA00, romA02 } from '@lcm/fonts/hd44780';

export const ROM_NAMES = ['a00', 'a02', '0b', 'cyrillic'] as const;

/** A character ROM: Japanese (Sitronix -0A), European (-0R), Western (-0B) or Cyrillic (-0T). */
export type RomName = (typeof ROM_NAMES)[number];

/** Stands for a glyph that no source names. */
const UNKNOWN = '\ufffd';

const range = (first: number, count: number) =>
  String.fromCharCode(...Array.from({ length: count }, (_, index) => first + index));

/**
 * Runs of characters by their first code, over ASCII and blanks; later runs win. A glyph with two readings has
 * the one that text is likelier to hold: A00's 0xDF is `°`, and its 0xE2 is `ß`.
 */
const CHARTS: Record<RomName, () => readonly (readonly [number, string])[]> = {
  // HD44780U page 17.
  a00: () => [
    [0x5c, '¥'],
    [0x7e, '→←'],
    [0xa1, range(0xff61, 62)],
    [0xdf, '°'],
    [0xe0, 'αäßεµσρg√⁻jˣ¢£ñö'],
    [0xf0, 'pqθ∞ΩüΣπẍy千万円÷ █'],
  ],
  // HD44780U page 18.
  a02: () => [
    [0x10, '▶◀“”⏫⏬●↲↑↓→←≤≥▲▼'],
    [0x7f, '⌂'],
    [0x80, 'БДЖЗИЙЛПУЦЧШЩЪЫЭ'],
    [0x90, 'α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩'],
    [0xa0, range(0xa0, 96)],
    [0xa0, '‖'],
    [0xa8, 'ƒ'],
    [0xac, 'ЮЯ®‘'],
    [0xb4, '₧'],
    [0xb8, 'ω'],
  ],
  // As RPLCD reads the Sitronix chart, but for 0xA7 and 0xE4.
  '0b': () => [
    [0x10, '±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫₌˷²³'],
    [0x7f, '⌂'],
    [0x80, 'ÇüéâäàåçêëèïîìÄÅ'],
    [0x90, 'ÉæÆôöòûùÿÖÜñÑªº¿'],
    [0xa0, 'áíóú¢£¥₧ƒ¡ÃãÕõØø'],
    [0xb0, '˙¨°`´½¼×÷≤≥«»≠√⁻'],
    [0xc0, '⌠⌡∞◸↲↑↓→←┌┐└┘●®©'],
    [0xd0, '™†§¶ΓΔΘΛΞΠΣΥΦΨΩα'],
    [0xe0, 'ßγδεζηθικλµνξπρσ'],
    [0xf0, 'τυχψω▼▶◀𝐑↤𝐅⇥☐━🅂🄿'],
  ],
  // The letters are as Marlin maps them.
  cyrillic: () => [
    [0x5c, '¢'],
    [0x7b, `${UNKNOWN.repeat(3)}↲${UNKNOWN}`],
    [0xa0, 'БГЁЖЗИЙЛПУФЧШЪЫЭ'],
    [0xb0, 'ЮЯбвгёжзийклмнпт'],
    [0xc0, 'чшъыьэюя'.padEnd(32, UNKNOWN)],
    [0xe0, 'ДЦЩдфцщ'.padEnd(31, UNKNOWN)],
    [0xef, '°'],
    [0xff, '█'],
  ],
};

const characterTables = new Map<RomName, readonly string[]>();
const dotTables = new Map<RomName, Uint8Array>();

/** The text of each of a ROM's 256 codes. Blank glyphs are spaces. */
export function romCharacters(rom: RomName): readonly string[] {
  const known = characterTables.get(rom);
  if (known) return known;
  const table = [...`${' '.repeat(0x20)}${range(0x20, 95)}`.padEnd(256)];
  for (const [first, run] of CHARTS[rom]()) table.splice(first, [...run].length, ...run);
  characterTables.set(rom, table);
  return table;
}

function glyphRows({ data, height, left, top }: FontGlyph): Uint8Array {
  const rows = new Uint8Array(8);
  for (let y = 0; y < height; y++) rows[top + y] = (data[y] ?? 0) >> (3 + left);
  return rows;
}

/** A stand-in for a pattern that is not on record: the same character in A00, A02 or misc-fixed, or else a box. */
function borrow(character: string): ArrayLike<number> {
  const find = (rom: RomName, dots: Uint8Array) => {
    const code = romCharacters(rom).indexOf(character, 0x10);
    return code < 0 ? undefined : dots.subarray(code * 8, code * 8 + 8);
  };
  const european = find('a02', romA02);
  const glyph = character === UNKNOWN ? undefined : font5x8.glyph(character.codePointAt(0) ?? 0);
  return (
    find('a00', romA00) ??
    // A02 stands its letters one dot lower than the other ROMs.
    (european?.[0] === 0 ? european.subarray(1) : european) ??
    (glyph ? glyphRows(glyph) : [0x1f, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1f])
  );
}

/** Eight rows of dots for each of a ROM's 256 codes, bit 4 leftmost. */
export function romDots(rom: RomName): Uint8Array {
  if (rom === 'a00' || rom === 'a02') return rom === 'a00' ? romA00 : romA02;
  const known = dotTables.get(rom);
  if (known) return known;
  const table = new Uint8Array(256 * 8);
  for (const [code, character] of romCharacters(rom).entries()) table.set(borrow(character), code * 8);
  dotTables.set(rom, table);
  return table;
}
