import { type Bus, type Cycle, LcmError, type Protocol } from '@lcm/core';
import { cycle, readRegister, writeRegister } from './planner.js';
import {
  AUTO_RESET_NS,
  address,
  FIELDS,
  FILL_NS,
  RESET_HOLD_NS,
  RESET_WAIT_NS,
  timing,
} from './registers.js';

/** The slowdown that suits any clock selection. */
export const SLOWEST = 8;

/** Carries cycles to the chip, and gets the two back in step when a strobe was lost or added. */
export class Link {
  readonly #bus: Bus;
  readonly #timeoutNs: number;
  readonly #protocols: Protocol[] = [];

  constructor(bus: Bus, timeoutNs: number) {
    this.#bus = bus;
    this.#timeoutNs = timeoutNs;
  }

  /** Runs cycles at the pace of a clock `slowdown` times below 8 MHz. Returns what was read after the last poll. */
  async send(cycles: Cycle[], slowdown: number): Promise<Uint8Array> {
    this.#protocols[slowdown] ??= { timing: timing(slowdown), chips: [{}], timeoutNs: this.#timeoutNs };
    const protocol = this.#protocols[slowdown];
    // A bus polls by reading again and again, but this chip wants the register's address before each read.
    let start = 0;
    for (let i = 0; i < cycles.length; i++) {
      if (cycles[i]?.op !== 'poll') continue;
      await this.#bus.run(protocol, cycles.slice(start, i));
      await this.#poll(protocol);
      start = i + 1;
    }
    return start < cycles.length
      ? this.#bus.run(protocol, start ? cycles.slice(start) : cycles)
      : new Uint8Array();
  }

  async pulseReset(): Promise<void> {
    await this.#bus.setLine('RST', true);
    await this.#pause(RESET_HOLD_NS);
    await this.#bus.setLine('RST', false);
    await this.#pause(RESET_WAIT_NS);
  }

  /**
   * Brings addresses and values back into pairs without a reset. Unconfirmed: it rests on the sheet's `RTM` bit.
   *
   * Each round is harmless to a chip that is in step. A chip that is out of step by the right amount sees `00 D0`
   * in it, which sets `RTM`, and so drops the rest of the round during the pause that follows.
   *
   * @param control - An `LCR` that leaves the glass as it should be meanwhile.
   * @param contrast - The `LCCR` that the chip should hold.
   */
  async resynchronise(control: number, contrast: number): Promise<void> {
    // A stray write may have started a fill.
    await this.#pause(FILL_NS);
    const zero = writeRegister(address('AWLR'), 0x00);
    const cycles = [...zero, ...writeRegister(address('LCCR'), contrast, AUTO_RESET_NS)];
    if (this.#bus.width < 8) {
      cycles.push(
        // For a chip one nibble out: E0 0D 08 F3.
        ...writeRegister(address('PDR'), 0x0d),
        ...writeRegister(address('MIR'), 0xf3, AUTO_RESET_NS),
        // For three nibbles: 40 00 0D 00. There is no register 0D, so a chip in step is made to drop those parts.
        ...writeRegister(address('LCR'), control | FIELDS.LCR.RTM),
        ...zero,
        cycle('strobe', 0, 0x00, AUTO_RESET_NS),
        cycle('strobe', 0, 0xd0, AUTO_RESET_NS),
        cycle('write', 0, 0x00, AUTO_RESET_NS),
      );
    }
    await this.send(cycles, SLOWEST);
  }

  async #poll(protocol: Protocol): Promise<void> {
    const { clock } = this.#bus;
    const deadline = clock.now() + this.#timeoutNs;
    for (;;) {
      const late = clock.now() > deadline;
      const [status = 0] = await this.#bus.run(protocol, readRegister('INTR'));
      if (!(status & FIELDS.INTR.BSY)) return;
      if (late)
        throw new LcmError('TIMEOUT', 'The RA8820 stays busy; check its supply and the RD and data lines');
      await this.#pause(20e3);
    }
  }

  #pause(ns: number): Promise<void> {
    return this.#bus.clock.sleepUntil(this.#bus.clock.now() + ns);
  }
}
