import { type CharacterRom, checkChoice } from '@lcm/core';
import type { Hd44780Options } from './options.js';

const range = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/**
 * Each ROM's differences from ASCII: the characters of consecutive codes, by first code. A space stands for a
 * picture that has no Unicode name.
 */
const ROMS = {
  // HD44780U datasheet, table 4. Its g, j, p, q and y with descenders are left out: 5x8 cuts them.
  a00: () => ({ 92: '¥', 126: '→←', 161: `${range(0xff61, 0xff9f)}αäβεμσρ √   ¢ ñö  θ∞ΩüΣπ  千万円÷ █` }),
  // HD44780U datasheet, table 4.
  a02: () => ({
    16: '▶◀“”⏫⏬●↲↑↓→←≤≥▲▼',
    127: '⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖',
    161: range(0xa1, 0xff),
    168: 'ƒ',
    172: 'ЮЯ®‘',
    180: '₧',
    184: 'ω',
  }),
  // ST7066U-0B, as RPLCD tabulates it.
  '0b': () => ({
    16: '±≡        ≈∫  ²³',
    127:
      '⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨° ´½¼×÷≤≥«»≠√⁻' +
      `⌠⌡∞ ↲↑↓→←┌┐└┘●®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩ${range(0x3b1, 0x3be)}πρστυχψω▼▶◀`,
  }),
  // ST7066U-0T and its like, as Marlin tabulates them.
  cyrillic: () => ({
    92: '¢',
    123: '   ↲',
    160: 'БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнптчшъыьэюя',
    224: 'ДЦЩдфцщ        °',
    255: '█',
  }),
};

/** Pairs: a character, then the one whose picture the ROM's makers meant for it too. */
const STAND_INS = '°ﾟßβµμμµ';
/** The same, for the two ROMs with Cyrillic, which leave out the letters that look Latin or Greek. */
const CYRILLIC_STAND_INS = 'АAВBГΓЕEЁËКKМMНHОOРPСCТTФØХXЬbаaеeоoрpсcуyхxΦØφø';

export function resolveRom(rom: Hd44780Options['rom'] = 'a00'): CharacterRom {
  if (typeof (rom as CharacterRom)?.get === 'function') return rom as CharacterRom;
  const name = checkChoice('rom', rom, Object.keys(ROMS)) as keyof typeof ROMS;
  const pictures: string[] = [];
  for (const [first, run] of Object.entries({ 33: range(0x21, 0x7e), ...ROMS[name]() })) {
    let code = Number(first);
    for (const character of run) pictures[code++] = character;
  }
  const codes = new Map<string, number>();
  pictures.forEach((character, code) => {
    codes.set(character, code);
  });
  for (const [character = '', picture = ''] of (STAND_INS + (codes.has('Я') ? CYRILLIC_STAND_INS : '')).match(
    /../g,
  ) ?? []) {
    const code = codes.get(character) ?? codes.get(picture);
    if (code) codes.set(character, code);
  }
  return codes.set(' ', 0x20);
}
