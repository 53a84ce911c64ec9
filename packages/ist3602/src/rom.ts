import type { CharacterRom } from '@lcm/core';

const range = (first: number, last: number) =>
  String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/** The standard ROM, 1A, less the codes that the glyph slots take. */
export function standardRom(glyphSlots: number): CharacterRom {
  // All 256 codes in order.
  const pictures =
    `⌠⌡∞∇↵↑↓→←┌┐└┘·®©™†§¶ΓΔΘΛΞΠΣΥΦΨΩα${range(0x20, 0x5b)}¥${range(0x5d, 0x7d)}→←` +
    `ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜñÑªº¿ ${range(0xff61, 0xff9f)}áíóú¢£¥₧ƒ¡ÃãÕõØø˙¨˚\`´½¼×÷≤≥«»≠√¯`;
  const codes = new Map<string, number>();
  // From 0x20 first, so that a picture held twice gets the code that it has on an HD44780.
  for (let i = 0x20; i < 0x120; i++) {
    const code = i & 0xff;
    if (code >= glyphSlots && !codes.has(pictures.charAt(code))) codes.set(pictures.charAt(code), code);
  }
  // A kana mark serves as the degree sign.
  return codes.set('°', 0xdf);
}
