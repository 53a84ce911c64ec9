import { type CharacterRom, checkChoice } from '@lcm/core';
import type { Hd44780Options } from './options.js';

/** Characters of consecutive codes, by first code. A space skips a code whose picture has no Unicode name. */
type Runs = Record<number, string>;

interface RomData {
  /** Pictures beyond ASCII, and those that take an ASCII character's place. */
  readonly runs: Runs;
  /** ASCII characters that the ROM lacks. */
  readonly lacks: string;
  /** Pairs: a character, then the one whose picture serves for it. */
  readonly standIns: string;
}

const range = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

const ROMS: Record<string, () => RomData> = {
  // HD44780U datasheet, table 4. Its g, j, p, q and y with descenders are left out: 5x8 cuts them.
  a00: () => ({
    runs: { 92: '¥', 126: '→←', 161: `${range(0xff61, 0xff9f)}αäβεμσρ √   ¢ ñö  θ∞ΩüΣπ  千万円÷ █` },
    lacks: '\\~',
    standIns: '°ﾟ·･ßβµμ゛ﾞ゜ﾟ',
  }),
  // HD44780U datasheet, table 4. From 0xA1 it is Latin-1, but for five codes.
  a02: () => ({
    runs: {
      16: '▶◀“”⏫⏬●↲↑↓→←≤≥▲▼',
      127: `⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧µ¶·ω${range(0xb9, 0xff)}`,
    },
    lacks: '',
    standIns: 'АAВBГΓЕEЁËКKМMНHОOРPСCТTФØХXЬbΦØφøμµ↵↲',
  }),
  // ST7066U-0B, as RPLCD tabulates it.
  '0b': () => ({
    runs: {
      16: '±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫  ²³',
      127:
        '⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨° ´½¼×÷≤≥«»≠√⁻' +
        '⌠⌡∞◸↲↑↓→←┌┐└┘●®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩαβγδεζηθικλμνξπρστυχψω▼▶◀ ↤ ⇥☐━',
    },
    lacks: '',
    standIns: 'ßβµμ↵↲',
  }),
  // ST7066U-0T and its like, as Marlin tabulates them.
  cyrillic: () => ({
    runs: {
      92: '¢',
      126: '↵',
      160: 'БГЁЖЗИЙЛПУФЧШЪЫЭЮЯбвгёжзийклмнптчшъыьэюя',
      224: 'ДЦЩдфцщ',
      239: '°',
      255: '█',
    },
    lacks: '\\{|}~',
    standIns: 'АAВBЕEКKМMНHОOРPСCТTХXЬbаaеeоoрpсcуyхx↲↵',
  }),
};

export function resolveRom(rom: Hd44780Options['rom'] = 'a00'): CharacterRom {
  if (typeof (rom as CharacterRom)?.get === 'function') return rom as CharacterRom;
  const { runs, lacks, standIns } = (ROMS[checkChoice('rom', rom, Object.keys(ROMS))] as () => RomData)();
  const codes = new Map([[' ', 0x20]]);
  for (const [first, run] of Object.entries({ 33: range(0x21, 0x7e), ...runs })) {
    [...run].forEach((character, i) => {
      if (character !== ' ' && !lacks.includes(character)) codes.set(character, Number(first) + i);
    });
  }
  for (const pair of standIns.match(/../g) ?? [])
    codes.set(pair.charAt(0), codes.get(pair.charAt(1)) as number);
  // The full-width kana are the same letters as the ROM's half-width ones.
  for (const kana of range(0xff61, 0xff9d)) {
    const code = codes.get(kana);
    if (code) codes.set(kana.normalize('NFKC'), code);
  }
  return codes;
}
