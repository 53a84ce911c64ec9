import type { Cycle } from '@lcm/core';
import { type Area, activeWindow, eachByte } from './area.js';
import type { Setup } from './options.js';
import {
  address,
  FIELDS,
  FILL_NS,
  RAM_COLUMNS,
  type RegisterName,
  type Registers,
  slowdown,
} from './registers.js';
import { RAM_BYTES, type Shadow } from './shadow.js';

const { LCR, MIR, CCR, CSCR, INTR, FCR } = FIELDS;
export const UNKNOWN = -1;
/** Rewriting this many bytes costs no more than setting the cursor past them. */
const MAX_GAP = 2;

export const cycle = (op: Cycle['op'], rs: 0 | 1, value = 0, busyNs = 0): Cycle => ({
  op,
  rs,
  chip: 0,
  value,
  busyNs,
});

/** A register access is two strobes with C/D low: the address, then the value. */
export const writeRegister = (at: number, value: number, busyNs?: number) => [
  cycle('write', 0, at),
  cycle('write', 0, value, busyNs),
];
export const readRegister = (name: RegisterName) => [cycle('write', 0, address(name)), cycle('read', 0)];

/**
 * Plans the cycles that bring the chip to the shadow's state, and remembers what they leave in it.
 *
 * Drawing borrows the mode, style and window registers, and {@link finish} puts back the ones it changed.
 */
export class Planner {
  /** The registers whose value is known. */
  registers: Partial<Registers> = {};
  /** What the RAM holds, in the terms of the shadow's cells. */
  readonly cells = new Int32Array(RAM_BYTES);
  /** The cycles planned so far. */
  cycles: Cycle[] = [];
  readonly #shadow: Shadow;
  readonly #busy: Setup['busy'];
  /** A cycle for each byte of dots, so that planning a frame allocates none. */
  readonly #dots = Array.from({ length: 256 }, (_, byte) => cycle('write', 1, byte));

  constructor(shadow: Shadow, busy: Setup['busy']) {
    this.#shadow = shadow;
    this.#busy = busy;
  }

  forget(): void {
    this.registers = {};
    this.cells.fill(UNKNOWN);
  }

  /** Writes those of `values` that the chip does not hold yet, in their order. */
  set(values: Partial<Registers>): void {
    for (const name of Object.keys(values) as (keyof Registers)[]) {
      const value = values[name] as number;
      if (this.registers[name] !== value) this.cycles.push(...writeRegister(address(name), value));
      this.registers[name] = value;
    }
  }

  /** Has the chip fill the active window, which the shadow shows filled already. */
  fill(): void {
    const { AWLR, AWTR, AWRR, AWBR, PDR, FCR: font } = this.#shadow.registers;
    this.prepare([AWLR, AWTR, AWRR, AWBR]);
    this.set({ PDR, FCR: font });
    this.cycles.push(...writeRegister(address('FCR'), font | FCR.FDA, FILL_NS * this.slowdown));
    this.awaitReady();
    this.loseCursor();
    eachByte([AWLR, AWTR, AWRR, AWBR], (at) => {
      this.cells[at] = PDR;
    });
  }

  /** Sends what differs in the RAM: characters first, and then dots, which may cover parts of them. */
  paint(allText?: boolean): void {
    const { cells, text, used } = this.#shadow;
    const shown = this.cells;
    text?.paint(this, allText);

    const [, , right, bottom] = used;
    // The chip's cursor as an index into the RAM. It runs through `used`, row after row and round again.
    let cursor = UNKNOWN;
    const after = (at: number) =>
      at % RAM_COLUMNS < right ? at + 1 : (at - right + RAM_COLUMNS) % ((bottom + 1) * RAM_COLUMNS);
    const write = () => {
      shown[cursor] = cells[cursor] as number;
      this.cycles.push(this.#dots[cells[cursor] as number] as Cycle);
      cursor = after(cursor);
    };
    const noteCursor = () => {
      this.registers.CPXR = cursor % RAM_COLUMNS;
      this.registers.CPYR = Math.floor(cursor / RAM_COLUMNS);
    };
    const isNear = (target: number) => {
      let at = cursor;
      for (let gap = 0; gap < MAX_GAP && at !== target && (cells[at] as number) <= 0xff; gap++)
        at = after(at);
      return at === target;
    };
    for (let y = 0; y <= bottom; y++) {
      for (let x = 0, at = y * RAM_COLUMNS; x <= right; x++, at++) {
        if (shown[at] === cells[at]) continue;
        if (cursor === UNKNOWN || !isNear(at)) {
          if (cursor === UNKNOWN) this.prepare(used);
          else noteCursor();
          this.set({ CPXR: x, CPYR: y });
          cursor = at;
        }
        while (cursor !== at) write();
        write();
      }
    }
    if (cursor !== UNKNOWN) noteCursor();
  }

  /** Reads the RAM in use, row after row. Unconfirmed: the first read is taken as data, not as a dummy. */
  readRam(): void {
    const read = cycle('read', 1);
    this.prepare(this.#shadow.used);
    this.loseCursor();
    this.set({ CPXR: 0, CPYR: 0 });
    eachByte(this.#shadow.used, () => this.cycles.push(read));
    this.loseCursor();
  }

  /** Leaves the registers as the shadow has them. The cursor is put back only if asked, or if its place matters. */
  finish(placeCursor?: boolean): void {
    const { LCR: control, CPXR, CPYR, ...others } = this.#shadow.registers;
    this.set(others);
    if (placeCursor || others.CCR & CCR.CP || others.INTR & (INTR.MSX | INTR.MSY)) this.set({ CPXR, CPYR });
    // Last, since it may switch the power off. The display bit goes with it, so that waking shows no stale picture.
    this.set({ LCR: control & LCR.PW ? control : control & ~LCR.DP });
  }

  get slowdown(): number {
    return slowdown(this.registers.MIR ?? 0);
  }

  /** Makes the RAM accessible in `area`, for dots or, given the style bits of `CCR`, for text. */
  prepare(area: Area, style?: number): void {
    const { CCR: cursor = 0, CSCR: size = 0, LCR: control = 0 } = this.registers;
    const first = !this.cycles.length;
    // Alignment and row gap are laid out by the driver, which thus knows where each character lands.
    const plain = (cursor & (CCR.CP | CCR.CK | CCR.CSD)) | CCR.ARI | CCR.AIX;
    this.set({
      LCR: awake(control) | (style === undefined ? 0 : LCR.CG),
      CCR: plain | (style ?? CCR.WDI),
      CSCR: size & ~CSCR.DY,
      ...activeWindow(area),
    });
    if (first) this.awaitReady();
  }

  /** How the end of busy can be seen, if at all. A bus only waits for a `BUSY` line that is active high. */
  get watch(): 'wait' | 'poll' | undefined {
    if (this.#busy === 'poll') return 'poll';
    return this.#busy === 'pin' && (this.registers.MIR ?? 0) & MIR.PLR ? 'wait' : undefined;
  }

  awaitReady(): void {
    if (this.watch) this.cycles.push(cycle(this.watch, 0));
  }

  loseCursor(): void {
    this.registers.CPXR = this.registers.CPYR = undefined;
  }
}

/** `LCR` in normal power and graphic mode, with the glass looking as it does under `control`. */
export function awake(control: number): number {
  const lit = control >= 0x80 ? LCR.DP : 0;
  return LCR.PW | (control & (lit | LCR.DK | LCR.DV));
}
