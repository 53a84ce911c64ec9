import { toKatakana } from './kana.js';

// Pairs of a character and its stand-in. A stand-in is always one cell, so a text's layout never depends on how
// many slots are free.

// These are still read as the same letter. Cyrillic ones go by shape: among letters that the ROM shows by their
// Latin twins, п as "p" would be read as р.
const CLOSE =
  'ьb ъb пn гr иu з3 З3 Ьb УY б6 ч4 Ч4 κk ιi υu χx τt ηn ωw ρp αa εe ' +
  'łl ŁL đd ĐD ħh ĦH ıi ȷj ŧt ŦT øo ØO ґг ҐГ ғг ҒГ қк ҚК ңн ҢН үy ұy ҰY ' +
  '«< »> ×x ¦| …. •· ·. ¡! ¿? ●• ○o ▶> ◀< ─- │| ┌+ ┐+ └+ ┘+ ├+ ┤+ ┬+ ┴+ ┼+ ｰ- ｡. ､, ｢[ ｣]';

// These change the look of a word, so their characters have the earlier claim to a slot.
const ROUGH =
  "БB ГG ДD ЖZ ИI ЛL ПP ФF ЦC ШW ЩW Ъ' ЫY ЭE ЮU ЯR ЄE ЂD ЉL ЊN ЋC ЏD " +
  'ΓG ΔD ΘO ΛL ΞX ΣS ΨY ΩO βb δd ζz ξx ςs σs πp φf γy µu ' +
  'ßs ẞS ÆA ŒO ÐD ÞP ŊN ƏE ƒf €E £L ¥Y ¢c ₽P ₹R ₴S ₺L ©C ®R №N ℃C ℉F §S ¶P †+ °o ±+ ÷/ ≈= ≠# ≤< ≥> ' +
  '\\/ ~- →> ←< ↑^ ↓v ▲^ ▼v ★* ☀* ❄* ◆* ♥* ✓v ✗x ⚠! ■# □o █# ▓# ▒: ░. ▀" ▁_ ▂_ ▃_ ▄- ▅- ▆█ ▇█ ▏| ▍| ▌| ▊█ ▐|';

/** A simpler character that may stand for another. */
export interface Transliteration {
  readonly character: string;
  /** Whether it is still read as the same letter. */
  readonly close: boolean;
}

let table: Map<string, Transliteration> | undefined;

function buildTable(): Map<string, Transliteration> {
  const pairs = (list: string, close: boolean) =>
    list.split(' ').map((pair) => [pair.charAt(0), { character: pair.charAt(1), close }] as const);
  // Later entries win, so a small letter follows its capital only where it has no entry of its own.
  return new Map([...pairs(ROUGH.toLowerCase(), false), ...pairs(ROUGH, false), ...pairs(CLOSE, true)]);
}

/** One step towards ASCII for the first of some look-alikes, or `undefined` if there is none to take. */
export function transliterate(alikes: readonly string[]): Transliteration | undefined {
  table ??= buildTable();
  for (const alike of alikes) {
    const listed = table.get(alike);
    if (listed) return listed;
  }
  const [original = ''] = alikes;
  // The last accent goes first, so that ế can still be ê. A stroke through a sign (≮) reverses it, and stays.
  const parts = original.normalize('NFD');
  const bare = /^(\P{M}.*)(?!\u0338)\p{M}$/u.exec(parts)?.[1]?.normalize();
  const character =
    toKatakana(original) ??
    bare ??
    // An emoji without its skin tone or its companions; or the plain form of ², ℓ or 𝐀.
    /^\p{ExtPict}(?=.)/u.exec(original)?.[0] ??
    /^.$/u.exec(original.normalize('NFKC'))?.[0];
  return character && character !== original ? { character, close: true } : undefined;
}
