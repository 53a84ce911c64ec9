import type { CharacterRom, Glyph } from '@lcm/core';
import { fontLcd } from '@lcm/fonts/lcd';
import { decodePicture, NO_FALLBACK } from './glyph.js';
import { lookAlikes } from './look-alikes.js';
import { transliterate } from './transliterate.js';

/**
 * How a character that the ROM lacks is shown: as a ROM character of the same shape, as a custom glyph, as a
 * simpler character, or as the replacement mark.
 */
export type SubstitutionKind = 'look-alike' | 'glyph' | 'transliteration' | 'replacement';

/** One way to show a cell. */
export interface Outcome {
  readonly shown: string;
  /** Left out when the glass shows just what was asked for. */
  readonly kind?: SubstitutionKind;
}

/** A picture that wants a slot. */
export interface Claim extends Outcome {
  readonly rows: Glyph;
  /** The same for equal pictures. */
  readonly key: string;
  /** How little is lost without the slot. The lowest is served first. */
  readonly rank: number;
}

/** How a cell is shown: by its claim if it has one and gets a slot, else by `code`. */
export interface Resolution extends Outcome {
  readonly code: number;
  /** How near `code` comes to the character; one of the ranks. */
  readonly nearness: number;
  readonly claim?: Claim | undefined;
}

const OWN_PICTURE = 0;
const LOST = 1;
const ROUGH = 2;
const CLOSE = 3;
const EXACT = 4;

const CACHE_SIZE = 2048;

// Variation selectors, joiners and other marks that have no ink.
const IGNORABLE = /(?!^)\p{DI}/gu;

const claim = (rows: Glyph, rank: number, outcome: Outcome): Claim => ({
  ...outcome,
  rows,
  key: String(rows),
  rank,
});

/** Finds the ways to show each cell on one ROM. */
export class Resolver {
  readonly #rom: CharacterRom;
  readonly #cache = new Map<string, Resolution>();
  readonly #replacement: Resolution;

  /** `mark` is a character of the ROM. */
  constructor(rom: CharacterRom, mark: string) {
    this.#rom = rom;
    this.#replacement = { code: rom.get(mark) ?? 0x3f, shown: mark, kind: 'replacement', nearness: LOST };
  }

  resolve(cell: string): Resolution {
    let resolution = this.#cache.get(cell);
    if (!resolution) {
      // A slice of a long text would keep all of that text alive, so the cache holds a copy.
      const copy = [...cell].join('');
      resolution = this.#picture(copy) ?? this.#character(copy.replace(IGNORABLE, '').normalize());
      if (this.#cache.size >= CACHE_SIZE) this.#cache.clear();
      this.#cache.set(copy, resolution);
    }
    return resolution;
  }

  #picture(cell: string): Resolution | undefined {
    const picture = decodePicture(cell);
    if (!picture) return undefined;
    const fallback = picture.fallback === NO_FALLBACK ? this.#replacement : this.#character(picture.fallback);
    return {
      ...fallback,
      kind: fallback.nearness === LOST ? 'replacement' : 'transliteration',
      claim: claim(picture.rows, OWN_PICTURE, { shown: cell }),
    };
  }

  #character(character: string): Resolution {
    const alikes = lookAlikes(character);
    for (const shown of alikes) {
      const code = this.#rom.get(shown);
      if (code === undefined) continue;
      return { code, shown, nearness: EXACT, ...(shown !== character && { kind: 'look-alike' }) };
    }
    const fallback = this.#simpler(alikes);
    for (const alike of alikes) {
      const found = /^.$/u.test(alike) && fontLcd.glyph(alike.codePointAt(0) ?? 0);
      if (!found) continue;
      const rows = found.data.map((row) => row >> 3);
      return { ...fallback, claim: claim(rows, fallback.nearness, { shown: character, kind: 'glyph' }) };
    }
    return fallback;
  }

  #simpler(alikes: readonly string[]): Resolution {
    // A small Cyrillic letter is mostly its capital made small, and some ROMs have only the capitals.
    const capital = /^[а-џ]$/.exec(alikes[0] ?? '')?.[0].toUpperCase();
    const inRom = capital && lookAlikes(capital).find((alike) => this.#rom.get(alike) !== undefined);
    const step = inRom ? { character: inRom, close: true } : transliterate(alikes);
    if (!step) return this.#replacement;
    const { code, shown, nearness, claim } = this.#character(step.character);
    return {
      code,
      shown,
      kind: nearness === LOST ? 'replacement' : 'transliteration',
      nearness: Math.min(nearness, step.close ? CLOSE : ROUGH),
      claim: claim && { ...claim, kind: 'transliteration' },
    };
  }
}
