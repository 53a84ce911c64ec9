import { type Area, eachByte } from './area.js';
import type { Planner } from './planner.js';
import { RAM_COLUMNS, RAM_ROWS, type Registers } from './registers.js';

export const RAM_BYTES = RAM_COLUMNS * RAM_ROWS;

/** The ROM characters in a shadow. */
export interface TextLayer {
  /** Plans the characters that the chip does not show yet, or with `again` all of them. */
  paint(planner: Planner, again?: boolean): void;
  /** Plans the end of a two-byte code that a fault may have left half sent. */
  endCode(planner: Planner): void;
}

/** What the chip should hold. */
export class Shadow {
  registers: Registers;
  /** For each byte of RAM, its dots, or a number above 255 that names a part of one of `text`'s characters. */
  readonly cells = new Int32Array(RAM_BYTES);
  /** The part of the RAM that is in use: the panel, and whatever has been drawn to or shown beyond it. */
  used: Area;
  text?: TextLayer;

  constructor(panel: Area, registers: Registers) {
    this.used = panel;
    this.registers = { ...registers };
  }

  use([, , right, bottom]: Area): void {
    this.used = [0, 0, Math.max(this.used[2], right), Math.max(this.used[3], bottom)];
  }

  /** Sets the cells of an area: to its bytes row after row, or all to one pattern. */
  put(area: Area, dots: Uint8Array | number): void {
    this.use(area);
    eachByte(area, (at, count) => {
      this.cells[at] = typeof dots === 'number' ? dots : (dots[count] as number);
    });
  }
}
