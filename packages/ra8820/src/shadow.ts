import { type Area, eachByte } from './area.js';
import type { Planner } from './planner.js';
import { type Changes, encode, FIELDS, RAM_COLUMNS, RAM_ROWS, type Registers } from './registers.js';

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
  /** The part of the RAM that the glass shows without scrolling. */
  readonly panel: Area;
  text?: TextLayer;

  constructor(panel: Area, registers: Registers) {
    this.used = this.panel = panel;
    this.registers = { ...registers };
  }

  use([, , right, bottom]: Area): void {
    this.used = [0, 0, Math.max(this.used[2], right), Math.max(this.used[3], bottom)];
  }

  /** Changes registers as the chip would, or none if a value is refused. Returns whether that started a fill. */
  write(changes: Changes): boolean {
    const next = { ...this.registers };
    for (const name of Object.keys(changes) as (keyof Registers)[])
      next[name] = encode(name, next[name], changes[name]);
    const { LCCR, FCR, PDR, AWLR, AWTR, AWRR, AWBR, DWLR, DWTR, DWRR, DWBR } = next;
    // The DAC keeps its level while DZWE is set, and loses it while DRST is clear.
    const { DZWE, DRST, DAC } = FIELDS.LCCR;
    const level = LCCR & DRST ? (LCCR & DZWE ? this.registers.LCCR : LCCR) & DAC : 0;
    this.registers = { ...next, LCCR: (LCCR & ~DAC) | level, FCR: FCR & ~FIELDS.FCR.FDA };
    // A window that ends before it starts may show any part of the RAM.
    this.use([0, 0, DWLR > DWRR ? RAM_COLUMNS - 1 : DWRR, DWTR > DWBR ? RAM_ROWS - 1 : DWBR]);
    const fill = !!(FCR & FIELDS.FCR.FDA) && AWLR <= AWRR && AWTR <= AWBR;
    if (fill) this.put([AWLR, AWTR, AWRR, AWBR], PDR);
    return fill;
  }

  /** Sets the cells of an area: to its bytes row after row, or all to one pattern. */
  put(area: Area, dots: Uint8Array | number): void {
    this.use(area);
    eachByte(area, (at, count) => {
      this.cells[at] = typeof dots === 'number' ? dots : (dots[count] as number);
    });
  }
}
