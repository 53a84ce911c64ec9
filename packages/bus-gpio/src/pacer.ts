import type { Clock } from '@lcm/core';

// Half a millisecond, so that a timer that just missed one turn of the event loop still runs within the next
// millisecond.
const SLICE_NS = 500_000;

// Buses that yield together also resume together, in one turn of the event loop, so they share one slice.
const running = new WeakMap<Clock, { count: number }>();

/** Decides when a bus stops spinning and lets the event loop run. Its slice carries over between batches. */
export class Pacer {
  readonly #clock: Clock;
  readonly #buses: { count: number };
  #resumedAt: number;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#buses = running.get(clock) ?? { count: 0 };
    running.set(clock, this.#buses);
    this.#resumedAt = clock.now();
  }

  /** Counts this bus as running until `work` ends. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    this.#buses.count++;
    try {
      return await work();
    } finally {
      this.#buses.count--;
    }
  }

  /** Whether spinning until `deadlineNs` would overrun the slice. If so, call `sleepUntil`. */
  mustSleep(deadlineNs: number): boolean {
    return Math.max(deadlineNs, this.#clock.now()) > this.#resumedAt + SLICE_NS / this.#buses.count;
  }

  /** Yields, at least until `deadlineNs`, and starts a new slice. */
  async sleepUntil(deadlineNs: number): Promise<void> {
    await this.#clock.sleepUntil(deadlineNs);
    this.#resumedAt = this.#clock.now();
  }
}
