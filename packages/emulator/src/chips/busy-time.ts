import type { Monitor } from '../monitor.js';

/** The time that a chip needs for its last piece of work. */
export class BusyTime {
  readonly #monitor: Monitor;
  #startNs = -Infinity;
  #lengthNs = 0;
  #what = '';

  constructor(monitor: Monitor) {
    this.#monitor = monitor;
  }

  /** When the work ends. */
  get until(): number {
    return this.#startNs + this.#lengthNs;
  }

  /** Starts work. `what` names it in messages: `a fill`. */
  start(timeNs: number, lengthNs: number, what: string): void {
    this.#startNs = timeNs;
    this.#lengthNs = lengthNs;
    this.#what = `The access was lost: it followed ${what} by`;
  }

  clear(): void {
    this.#startNs = -Infinity;
  }

  /** Whether an access at this time comes too early. If so, it is reported under the rule `busy`. */
  blocks(timeNs: number): boolean {
    return this.#monitor.tooShort('busy', timeNs, timeNs - this.#startNs, this.#lengthNs, this.#what);
  }
}
