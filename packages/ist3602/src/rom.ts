import type { CharacterRom } from '@lcm/core';

const range = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/** Pairs: a character, then the one whose picture serves for it. */
const STAND_INS = '°ﾟ↲↵゛ﾞ゜ﾟ';

/** The standard ROM, 1A, less the codes that the glyph slots take. */
export function standardRom(glyphSlots: number): CharacterRom {
  // All 256 codes in order.
  const pictures =
    `⌠⌡∞∇↵↑↓→←┌┐└┘·®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩα${range(0x20, 0x5b)}¥${range(0x5d, 0x7d)}→←` +
    `ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿ ${range(0xff61, 0xff9f)}áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨˚\`´½¼×÷≤≥«»≠√¯`;
  const codes = new Map<string, number>();
  const add = (character: string, code: number | undefined) => {
    if (code !== undefined && code >= glyphSlots && !codes.has(character)) codes.set(character, code);
  };
  // From 0x20 first, so that a picture held twice gets the code that it has on an HD44780.
  for (let i = 0x20; i < 0x120; i++) add(pictures.charAt(i & 0xff), i & 0xff);
  for (const pair of STAND_INS.match(/../g) ?? []) add(pair.charAt(0), codes.get(pair.charAt(1)));
  // The full-width kana are the same letters as the ROM's half-width ones.
  for (const kana of range(0xff61, 0xff9d)) add(kana.normalize('NFKC'), codes.get(kana));
  return codes;
}
