import type { CharacterFrame } from '@lcm/core';
import type { Claim, Resolution } from './resolver.js';

interface Slot {
  readonly code: number;
  key?: string;
  /** The last frame that showed it. */
  usedIn: number;
}

/**
 * Hands out a display's glyph slots, frame by frame.
 *
 * Which pictures get a slot depends on the frame alone, so the glass never depends on what it showed before.
 * Which slot each one gets depends on the past, to spare uploads and keep visible glyphs untouched.
 */
export class Slots {
  readonly #slots: Slot[];
  #codes: readonly number[] = [];
  #frame = 0;

  constructor(count: number) {
    this.#slots = Array.from({ length: count }, (_, code) => ({ code, usedIn: -1 }));
  }

  /** Whether the last frame gave this picture a slot. */
  holds({ key }: Claim): boolean {
    return this.#slots.some((slot) => slot.key === key && slot.usedIn === this.#frame);
  }

  /** The frame for these cells. It carries every glyph in use, so it is whole even if earlier ones were lost. */
  assign(cells: readonly Resolution[]): Required<Pick<CharacterFrame, 'codes' | 'glyphs'>> {
    const frame = ++this.#frame;
    const winners = this.#choose(cells);
    const codeOf = new Map<string, number>();
    const glyphs = this.#slots.map((): Claim['rows'] | undefined => undefined);
    const give = (slot: Slot, { key, rows }: Claim) => {
      slot.key = key;
      slot.usedIn = frame;
      glyphs[slot.code] = rows;
      codeOf.set(key, slot.code);
    };
    for (const { claim } of winners) {
      const slot = this.#slots.find(({ key }) => key === claim.key);
      if (slot) give(slot, claim);
    }
    for (const { claim, cell } of winners) {
      if (!codeOf.has(claim.key)) give(this.#vacancy(cell), claim);
    }
    this.#codes = cells.map(({ claim, code }) => (claim && codeOf.get(claim.key)) ?? code);
    return { codes: this.#codes, glyphs };
  }

  /** The pictures that get a slot, each with its first cell: by rank, then in reading order. */
  #choose(cells: readonly Resolution[]): { claim: Claim; cell: number }[] {
    const wanted = new Map<string, { claim: Claim; cell: number }>();
    cells.forEach(({ claim }, cell) => {
      if (!claim) return;
      const known = wanted.get(claim.key);
      if (!known) wanted.set(claim.key, { claim, cell });
      else if (claim.rank < known.claim.rank) known.claim = claim;
    });
    return [...wanted.values()].sort((a, b) => a.claim.rank - b.claim.rank).slice(0, this.#slots.length);
  }

  /** The slot for a new picture in `cell`: the one that has been off the glass the longest. */
  #vacancy(cell: number): Slot {
    const oldest = this.#slots.reduce((best, slot) => (slot.usedIn < best.usedIn ? slot : best));
    // If all were in the last frame, the slot of this very cell can change without a wrong picture showing there.
    const here = this.#slots[this.#codes[cell] ?? -1];
    return here?.usedIn === oldest.usedIn ? here : oldest;
  }
}
