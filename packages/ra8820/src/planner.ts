import type { Cycle } from '@lcm/core';
import { activeWindow, eachByte } from './area.js';
import { widthOf } from './layout.js';
import type { Setup } from './options.js';
import {
  address,
  BUSY_RISE_NS,
  CHARACTER_NS,
  encode,
  FIELDS,
  FILL_NS,
  RAM_COLUMNS,
  RAM_ROWS,
  type RegisterName,
  type Registers,
  slowdown,
  WRITABLE,
} from './registers.js';
import { type Character, eachCell, RAM_BYTES, type Shadow } from './shadow.js';

const { LCR, MIR, CCR, CSCR, INTR, FCR } = FIELDS;
const UNKNOWN = -1;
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
  readonly #cells = new Float64Array(RAM_BYTES);
  readonly #shadow: Shadow;
  readonly #busy: Setup['busy'];
  /** A cycle for each byte of dots, so that planning a frame allocates none. */
  readonly #dots = Array.from({ length: 256 }, (_, byte) => cycle('write', 1, byte));
  #cycles: Cycle[] = [];

  constructor(shadow: Shadow, busy: Setup['busy']) {
    this.#shadow = shadow;
    this.#busy = busy;
  }

  forget(): void {
    this.registers = {};
    this.#cells.fill(UNKNOWN);
  }

  /** Makes the next {@link paint} draw every character again. */
  forgetText(): void {
    eachByte(this.#shadow.used, (at) => {
      if ((this.#cells[at] as number) > 0xff) this.#cells[at] = UNKNOWN;
    });
  }

  /** Hands over the cycles planned so far. */
  take(): Cycle[] {
    const cycles = this.#cycles;
    this.#cycles = [];
    return cycles;
  }

  /** Writes those of `values` that the chip does not hold yet, in their order. */
  set(values: Partial<Registers>): void {
    for (const name of Object.keys(values) as (keyof Registers)[]) {
      const value = values[name] as number;
      if (this.registers[name] !== value) this.#cycles.push(...writeRegister(address(name), value));
      this.registers[name] = value;
    }
  }

  /** Has the chip fill the active window, which the shadow shows filled already. */
  fill(): void {
    const { AWLR, AWTR, AWRR, AWBR, PDR, FCR: font } = this.#shadow.registers;
    this.#prepare([AWLR, AWTR, AWRR, AWBR]);
    this.set({ PDR, FCR: font });
    this.#cycles.push(...writeRegister(address('FCR'), font | FCR.FDA, FILL_NS * this.#slowdown));
    this.#awaitReady();
    this.#loseCursor();
    eachByte([AWLR, AWTR, AWRR, AWBR], (at) => {
      this.#cells[at] = PDR;
    });
  }

  /**
   * Ends a two-byte code that a fault may have left half sent. A space does that, or else draws itself, so it goes
   * below the part of the RAM that is in use if there is room.
   */
  endCharacter(): void {
    const { used, registers } = this.#shadow;
    const y = Math.min(used[3] + 1, RAM_ROWS - 16);
    this.#print({ code: 0x20, x: 0, y, font: registers.FCR, bold: 0, inverted: 0 }, [0, 0, used[2], y + 15]);
    this.#cells.fill(UNKNOWN);
    this.#loseCursor();
  }

  /** Sends what differs in the RAM: characters from oldest to newest, then dots, which may cover parts of them. */
  paint(): void {
    const { cells, characters, used } = this.#shadow;
    const shown = this.#cells;
    for (const character of characters.keys()) {
      let stale = false;
      eachCell(character, (at, cell) => {
        stale ||= cells[at] === cell && shown[at] !== cell;
      });
      if (stale) this.#print(character);
    }

    const [, , right, bottom] = used;
    // The chip's cursor as an index into the RAM. It runs through `used`, row after row and round again.
    let cursor = UNKNOWN;
    const after = (at: number) =>
      at % RAM_COLUMNS < right ? at + 1 : (at - right + RAM_COLUMNS) % ((bottom + 1) * RAM_COLUMNS);
    const write = () => {
      shown[cursor] = cells[cursor] as number;
      this.#cycles.push(this.#dots[cells[cursor] as number] as Cycle);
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
          if (cursor === UNKNOWN) this.#prepare(used);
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
    this.#prepare(this.#shadow.used);
    this.#loseCursor();
    this.set({ CPXR: 0, CPYR: 0 });
    eachByte(this.#shadow.used, () => this.#cycles.push(read));
    this.#loseCursor();
  }

  /** Leaves the registers as the shadow has them. The cursor is put back only if asked, or if its place matters. */
  finish(placeCursor?: boolean): void {
    const { LCR: control, CPXR, CPYR, ...others } = this.#shadow.registers;
    this.set(others);
    if (placeCursor || others.CCR & CCR.CP || others.INTR & (INTR.MSX | INTR.MSY)) this.set({ CPXR, CPYR });
    // Last, since it may switch the power off. The display bit goes with it, so that waking shows no stale picture.
    this.set({ LCR: control & LCR.PW ? control : control & ~LCR.DP });
  }

  /** Writes every register, leaving the chip awake, and its glass on only if `lit`. */
  setUp(lit: boolean): void {
    const { registers } = this.#shadow;
    const control = lit ? registers.LCR : registers.LCR & ~LCR.DP;
    for (const name of WRITABLE) this.set({ [name]: name === 'LCR' ? awake(control) : registers[name] });
  }

  get #slowdown(): number {
    return slowdown(this.registers.MIR ?? 0);
  }

  /** Makes the RAM accessible in `area`, for plain dots or for one character. */
  #prepare(area = this.#shadow.used, character?: Character): void {
    const { CCR: cursor = 0, CSCR: size = 0, LCR: control = 0 } = this.registers;
    const first = !this.#cycles.length;
    // Alignment and row gap are laid out by the driver, which thus knows where each character lands.
    const plain = (cursor & (CCR.CP | CCR.CK | CCR.CSD)) | CCR.ARI | CCR.AIX;
    this.set({
      LCR: awake(control) | (character ? LCR.CG : 0),
      CCR: plain | (character?.inverted ? 0 : CCR.WDI) | (character?.bold ? CCR.WBC : 0),
      CSCR: size & ~CSCR.DY,
      ...activeWindow(area),
    });
    if (first) this.#awaitReady();
  }

  #print(character: Character, area = this.#shadow.used): void {
    const { code, x, y, font } = character;
    const width = widthOf(code);
    const waitNs = CHARACTER_NS * this.#slowdown;
    this.#prepare(area, character);
    // A single byte from 0xA0 up would start a two-byte code, unless ASC is set.
    this.set({ FCR: encode('FCR', font, { ASC: +(width < 2 && code >= 0xa0) }), CPXR: x, CPYR: y });
    if (width > 1) this.#cycles.push(cycle('write', 1, code >> 8, waitNs));
    this.#cycles.push(cycle('write', 1, code & 0xff, this.#watch ? BUSY_RISE_NS : waitNs));
    this.#awaitReady();
    eachCell(character, (at, cell) => {
      this.#cells[at] = cell;
    });
    // No source says for certain where text continues after the right edge.
    if (x + width > area[2]) this.#loseCursor();
    else this.registers.CPXR = x + width;
  }

  /** How the end of busy can be seen, if at all. A bus only waits for a `BUSY` line that is active high. */
  get #watch(): 'wait' | 'poll' | undefined {
    if (this.#busy === 'poll') return 'poll';
    return this.#busy === 'pin' && (this.registers.MIR ?? 0) & MIR.PLR ? 'wait' : undefined;
  }

  #awaitReady(): void {
    if (this.#watch) this.#cycles.push(cycle(this.#watch, 0));
  }

  #loseCursor(): void {
    this.registers.CPXR = this.registers.CPYR = undefined;
  }
}

/** `LCR` in normal power and graphic mode, with the glass looking as it does under `control`. */
function awake(control: number): number {
  const lit = control >= 0x80 ? LCR.DP : 0;
  return LCR.PW | (control & (lit | LCR.DK | LCR.DV));
}
