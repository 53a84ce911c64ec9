import { type Clock, refuse } from '@lcm/core';

interface Timer {
  readonly dueNs: number;
  readonly callback: () => void;
}

/** Work that has not touched the clock for this many promise turns is taken to be finished. */
const QUIET_TURNS = 200;

function checkTime(name: string, value: number, min = -Infinity): number {
  if (typeof value === 'number' && value >= min && value < Infinity) return value;
  const range = min === 0 ? ' of 0 or more' : '';
  return refuse(name, `a finite number${range}`, value);
}

/**
 * Time that passes only when something waits, in whole nanoseconds from 0. A wait jumps to its deadline at once,
 * so seconds of display time take microseconds, and every run is the same.
 */
export class VirtualClock implements Clock {
  #nowNs = 0;
  #waits = 0;
  readonly #timers = new Set<Timer>();

  /** Nanoseconds since this clock was made. */
  now(): number {
    return this.#nowNs;
  }

  /** Jumps to `deadlineNs`, unless that has passed. */
  spinUntil(deadlineNs: number): void {
    this.#waits++;
    if (checkTime('deadlineNs', deadlineNs) > this.#nowNs) this.#nowNs = Math.ceil(deadlineNs);
  }

  /** Jumps to `deadlineNs`, unless that has passed, and resolves. Fires no timer. */
  async sleepUntil(deadlineNs: number): Promise<void> {
    this.spinUntil(deadlineNs);
  }

  /** Sets a timer, which fires during {@link VirtualClock.advance}. Returns a cancel function. */
  after(delayMs: number, callback: () => void): () => void {
    // As in Node.js, 1 ms at least: else a timer that sets itself again would never let time pass.
    const timer = {
      dueNs: this.#nowNs + Math.round(Math.max(checkTime('delayMs', delayMs), 1) * 1e6),
      callback,
    };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /**
   * Lets `ms` milliseconds pass. Timers fire in order, each at its time or at once if it is overdue, and the
   * display work that one starts finishes before the next fires. Time ends later if that work runs over.
   */
  async advance(ms: number): Promise<void> {
    const endNs = this.#nowNs + Math.round(checkTime('ms', ms, 0) * 1e6);
    for (;;) {
      await this.#settle();
      let next: Timer | undefined;
      for (const timer of this.#timers) {
        if (timer.dueNs <= endNs && (!next || timer.dueNs < next.dueNs)) next = timer;
      }
      if (!next) break;
      this.#timers.delete(next);
      this.spinUntil(next.dueNs);
      next.callback();
    }
    this.spinUntil(endNs);
  }

  /** Needs no real timer, so that it also works where a test framework has replaced them. */
  async #settle(): Promise<void> {
    for (let quiet = 0, waits = this.#waits; quiet < QUIET_TURNS; waits = this.#waits) {
      await undefined;
      quiet = waits === this.#waits ? quiet + 1 : 0;
    }
  }
}
