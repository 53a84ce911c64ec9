import { type Cycle, checkInteger, LcmError, type Protocol, type Signal } from '@lcm/core';

/** Some lines of a port, and levels for them. */
export interface Levels {
  readonly mask: number;
  readonly levels: number;
}

/** The lines that reach one chip: its selects with `CE`, and its strobe for each direction. */
export interface Route extends Levels {
  readonly write: number;
  readonly read: number;
  /** A line that the chip needs and the port lacks. */
  readonly missing?: Signal;
}

/** A protocol in terms of one port's bits. */
export interface Plan {
  readonly routes: readonly Route[];
  /** `RW`, `CE` and the selects between batches. */
  readonly idle: Levels;
}

const DATA = ['DB0', 'DB1', 'DB2', 'DB3', 'DB4', 'DB5', 'DB6', 'DB7'] as const;
const SELECTS = ['CS1', 'CS2', 'CS3', 'CS4'] as const;

/** The error for a line that is needed but absent. */
export function notWired(signal: string): LcmError {
  return new LcmError('UNSUPPORTED', `${signal} is not wired: connect it and add it to the pins`);
}

/** Which bit of a port carries what. Refuses signals that make no parallel bus. */
export class Wiring {
  readonly width: 4 | 8;
  readonly rs: number;
  readonly rw: number;
  readonly data: number;
  readonly strobes: number;
  /** Whether there is a line that asks the chip for data. */
  readonly canRead: boolean;
  readonly #signals: readonly Signal[];
  readonly #dataBits: readonly number[];
  readonly #levels: readonly number[];
  readonly #plans = new WeakMap<Protocol, Plan>();

  constructor(signals: readonly Signal[]) {
    this.#signals = signals;
    const dataBits = DATA.map((signal) => this.mask(signal));
    const wired = dataBits.filter(Boolean).length;
    const problem = [
      !this.mask('RS') && 'needs RS (also called D/I or C/D)',
      !this.mask('E', 'WR') && 'needs E (6800 style) or WR (8080 style)',
      this.mask('E', 'E2', 'RW') && this.mask('WR', 'RD') && 'has either E and RW, or WR and RD',
      (wired % 4 || dataBits.includes(0, 4)) && 'needs 4 data lines (DB4 to DB7) or all 8',
    ].find(Boolean);
    if (problem)
      throw new LcmError('INVALID_ARGUMENT', `A parallel bus ${problem}; got ${signals.join(' ')}`);
    this.width = wired as 4 | 8;
    this.rs = this.mask('RS');
    this.rw = this.mask('RW');
    this.data = this.mask(...DATA);
    this.strobes = this.mask('E', 'E2', 'WR', 'RD');
    this.canRead = this.mask('RW', 'RD') !== 0;
    this.#dataBits = dataBits;
    this.#levels = Array.from({ length: 256 }, (_, byte) =>
      dataBits.reduce((levels, bit, i) => ((byte >> i) & 1 ? levels | bit : levels), 0),
    );
  }

  /** The bits of those of `signals` that are wired. */
  mask(...signals: Signal[]): number {
    return this.#signals.reduce((mask, signal, i) => (signals.includes(signal) ? mask | (1 << i) : mask), 0);
  }

  /** The levels that put the low 8 bits of `byte` on DB0 to DB7. */
  encode(byte: number): number {
    return this.#levels[byte & 0xff] as number;
  }

  /** The byte on DB0 to DB7. */
  decode(levels: number): number {
    return this.#dataBits.reduce((byte, bit, i) => (levels & bit ? byte | (1 << i) : byte), 0);
  }

  /** Checks that the wires can carry a batch, and returns its protocol's plan. */
  check(protocol: Protocol, cycles: readonly Cycle[], readable: boolean): Plan {
    const plan = this.#plans.get(protocol) ?? this.#plan(protocol);
    const hasBusy = this.mask('BUSY');
    for (const { op, chip } of cycles) {
      const { missing } = plan.routes[checkInteger('cycle.chip', chip, 0, plan.routes.length - 1)] as Route;
      if (missing) throw notWired(missing);
      if (op === 'wait' && !hasBusy) throw notWired('BUSY');
      if ((op === 'read' || op === 'poll') && !readable) {
        throw new LcmError(
          'WRITE_ONLY',
          'This bus is write-only. Reading needs the RW or RD line and `read: true`, and a 5 V module needs a level shifter',
        );
      }
    }
    return plan;
  }

  #plan(protocol: Protocol): Plan {
    const ce = this.mask('CE');
    const select = (levels: readonly (0 | 1)[] = []) => ({
      mask: this.mask(...SELECTS.slice(0, levels.length)) | ce,
      levels: this.mask(...SELECTS.filter((_, i) => levels[i])),
    });
    const routes = protocol.chips.map(({ enable = 'E', levels = [] }): Route => {
      const strobe = enable === 'E' && this.mask('WR') ? 'WR' : enable;
      return {
        ...select(levels),
        write: this.mask(strobe),
        read: this.mask(strobe === 'WR' ? 'RD' : strobe),
        missing: [strobe, ...SELECTS.slice(0, levels.length)].find((s) => !this.mask(s as Signal)) as Signal,
      };
    });
    const idle = select(protocol.idle);
    const plan = { routes, idle: { mask: idle.mask | this.rw, levels: idle.levels | ce } };
    this.#plans.set(protocol, plan);
    return plan;
  }
}
