/** Injected time, so that the same code runs against a real display and a virtual one. */
export interface Clock {
  /** Nanoseconds since a fixed start. Never runs backwards. */
  now(): number;
  /** Blocks until `now() >= deadlineNs`. Meant for waits well under a millisecond. */
  spinUntil(deadlineNs: number): void;
  /**
   * Resolves once `now() >= deadlineNs`, never earlier. On a real clock the event loop gets at least one
   * turn, even when the deadline has passed, so `sleepUntil(0)` is a yield.
   */
  sleepUntil(deadlineNs: number): Promise<void>;
  /** Calls back once, about `delayMs` from now, without keeping the process alive. Returns a cancel function. */
  after(delayMs: number, callback: () => void): () => void;
}

const now = () => performance.now() * 1e6;

/** Real time. */
export const systemClock: Clock = {
  now,
  spinUntil(deadlineNs) {
    while (now() < deadlineNs);
  },
  async sleepUntil(deadlineNs) {
    // A timer fires up to 1 ms early or late, so the last stretch is made of bare event-loop turns.
    do {
      const wholeMs = Math.floor((deadlineNs - now()) / 1e6);
      await new Promise((resolve) => {
        if (wholeMs < 1 && typeof setImmediate === 'function') setImmediate(resolve);
        else setTimeout(resolve, wholeMs);
      });
    } while (now() < deadlineNs);
  },
  after(delayMs, callback) {
    const timer = setTimeout(callback, delayMs);
    timer.unref?.();
    return () => clearTimeout(timer);
  },
};
