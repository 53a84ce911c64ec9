import { toKatakana } from './kana.js';

// Characters, and below each its stand-in. A stand-in is always one cell, so a text's layout never depends on how
// many slots are free.
type Table = readonly (readonly string[])[];

// These are still read as the same letter. Cyrillic ones go by shape: among letters that the ROM shows by their
// Latin twins, п as "p" would be read as р.
// biome-ignore format: each stand-in is below its character
const CLOSE: Table = [
  ["ьъпгизЗЬУбчЧκιυχτηωραε",
   "bbnru33bY644kiuxtnwpae"],
  ["łŁđĐħĦıȷŧŦøØґҐғҒқҚңҢүұҰ",
   "lLdDhHijtToOгГгГкКнНyyY"],
  ["«»×¦…•·¡¿●○▶◀─│┌┐└┘├┤┬┴┼ｰ｡､｢｣",
   "<>x|.·.!?•o><-|+++++++++-.,[]"],
];

// These change the look of a word, so their characters have the earlier claim to a slot.
// biome-ignore format: each stand-in is below its character
const ROUGH: Table = [
  ["БГДЖИЛПФЦШЩЪЫЭЮЯЄЂЉЊЋЏ",
   "BGDZILPFCWW'YEUREDLNCD"],
  ["ΓΔΘΛΞΣΨΩβδζξςσπφγµ",
   "GDOLXSYObdzxsspfyu"],
  ["ßẞÆŒÐÞŊƏƒ€£¥¢₽₹₴₺©®№℃℉§¶†°±÷≈≠≤≥",
   "sSAODPNEfELYcPRSLCRNCFSP+o+/=#<>"],
  ["\\~→←↑↓▲▼★☀❄◆♥✓✗⚠■□█▓▒░▀▁▂▃▄▅▆▇▏▍▌▊▐",
   "/-><^v^v*****vx!#o##:.\"___--██|||█|"],
];

/** A simpler character that may stand for another. */
export interface Transliteration {
  readonly character: string;
  /** Whether it is still read as the same letter. */
  readonly close: boolean;
}

let table: Map<string, Transliteration> | undefined;

function buildTable(): Map<string, Transliteration> {
  const pairs = (rows: Table, close: boolean) =>
    rows.flatMap(([characters = '', standIns = '']) =>
      Array.from(characters, (from, i) => [from, { character: standIns.charAt(i), close }] as const),
    );
  const small = ROUGH.map((row) => row.map((text) => text.toLowerCase()));
  // Later entries win, so a small letter follows its capital only where it has no entry of its own.
  return new Map([...pairs(small, false), ...pairs(ROUGH, false), ...pairs(CLOSE, true)]);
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
