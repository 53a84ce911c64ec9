import { type Area, eachByte } from './area.js';
import { GLYPH_ROWS, widthOf } from './layout.js';
import { RAM_COLUMNS, RAM_ROWS, type Registers } from './registers.js';

export const RAM_BYTES = RAM_COLUMNS * RAM_ROWS;

/** A ROM character at its place in the RAM. */
export interface Character {
  readonly code: number;
  readonly x: number;
  readonly y: number;
  /** The `FCR` that selects its font. */
  readonly font: number;
  readonly bold: number;
  readonly inverted: number;
}

const areaOf = ({ code, x, y }: Character): Area => [x, y, x + widthOf(code) - 1, y + GLYPH_ROWS - 1];

/**
 * Visits each byte of a character with its cell value. The driver does not know the ROM's dots, so a cell names
 * them instead: which character, in which style, and which of its 32 bytes. It is always above 255.
 */
export function eachCell(character: Character, visit: (at: number, cell: number) => void): void {
  const { code, font, bold, inverted } = character;
  const first = ((((4 + bold * 2 + inverted) << 8) | font) * 0x10000 + code) * 32;
  eachByte(areaOf(character), (at, count) => visit(at, first + count));
}

/** What the chip should hold. Its size is fixed, however much is printed. */
export class Shadow {
  registers: Registers;
  /** For each byte of RAM, its dots or a part of a character; see {@link eachCell}. */
  readonly cells = new Float64Array(RAM_BYTES);
  /** The part of the RAM that is in use: the panel, and whatever has been drawn to or shown beyond it. */
  used: Area;
  /** The characters that still show, oldest first, each with the number of cells that it has left. */
  readonly characters = new Map<Character, number>();
  readonly #owners = new Array<Character | undefined>(RAM_BYTES).fill(undefined);

  constructor(panel: Area, registers: Registers) {
    this.used = panel;
    this.registers = { ...registers };
  }

  use([, , right, bottom]: Area): void {
    this.used = [0, 0, Math.max(this.used[2], right), Math.max(this.used[3], bottom)];
  }

  /** Sets the dots of an area: to its bytes row after row, or all to one pattern. */
  putDots(area: Area, dots: Uint8Array | number): void {
    this.use(area);
    eachByte(area, (at, count) => this.#put(at, typeof dots === 'number' ? dots : (dots[count] as number)));
  }

  putCharacter(character: Character): void {
    this.use(areaOf(character));
    this.characters.set(character, widthOf(character.code) * GLYPH_ROWS);
    eachCell(character, (at, cell) => this.#put(at, cell, character));
  }

  #put(at: number, cell: number, owner?: Character): void {
    const covered = this.#owners[at];
    if (covered) {
      const left = (this.characters.get(covered) as number) - 1;
      if (left) this.characters.set(covered, left);
      else this.characters.delete(covered);
    }
    this.#owners[at] = owner;
    this.cells[at] = cell;
  }
}
