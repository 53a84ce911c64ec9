import { GLYPH_ROWS, type RomCharacter } from './font-rom.js';
import { RAM_COLUMNS, RAM_ROWS } from './registers.js';

/** A character as it was drawn, with its top left at byte `x` of row `y`. */
export interface PlacedCharacter extends RomCharacter {
  readonly x: number;
  readonly y: number;
}

/** The one bitmap that text and graphics share. Beside it, and unlike the chip, it remembers what text went where. */
export class DisplayRam {
  readonly bytes = new Uint8Array(RAM_COLUMNS * RAM_ROWS);
  readonly #text = new Map<number, PlacedCharacter>();

  /** Outside the RAM this is 0. */
  get(x: number, y: number): number {
    return x < RAM_COLUMNS ? (this.bytes[y * RAM_COLUMNS + x] ?? 0) : 0;
  }

  /** Outside the RAM this does nothing. */
  set(x: number, y: number, byte: number): void {
    if (x < RAM_COLUMNS && y < RAM_ROWS) this.bytes[y * RAM_COLUMNS + x] = byte;
  }

  draw(character: PlacedCharacter): void {
    const { x, y, width, rows } = character;
    rows.forEach((row, down) => {
      this.set(x, y + down, row >> 8);
      if (width === 2) this.set(x + 1, y + down, row & 0xff);
    });
    // A cell without a shape cannot be told from cleared RAM, so it is not remembered.
    const blank =
      rows.every((row) => row === 0) || rows.every((row) => row === (width === 2 ? 0xffff : 0xff00));
    const key = y * 256 + x;
    this.#text.delete(key);
    if (!blank) this.#text.set(key, character);
  }

  forgetText(): void {
    this.#text.clear();
  }

  /** The characters whose dots are all still as drawn, oldest first. */
  intactText(): PlacedCharacter[] {
    return [...this.#text.values()].filter(({ x, y, width, rows }) => {
      for (let down = 0; down < GLYPH_ROWS; down++) {
        const stored = (this.get(x, y + down) << 8) | (width === 2 ? this.get(x + 1, y + down) : 0);
        if (stored !== rows[down]) return false;
      }
      return true;
    });
  }
}
