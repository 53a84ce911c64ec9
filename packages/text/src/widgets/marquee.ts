import { type Clock, checkInteger, refuse, systemClock } from '@lcm/core';
import { MAX_WIDTH } from '../layout.js';
import { checkRegion, type Region } from '../region.js';
import type { TextScreen } from '../screen.js';

/** Options of a {@link Marquee}: where its one row lies, by default across the top, and its spacing. */
export interface MarqueeOptions extends Omit<Region, 'height'> {
  /** Blank cells between the end of the text and its next start. Default 3. */
  readonly gap?: number;
}

/** Options of {@link Marquee.run}. */
export interface MarqueeRunOptions {
  /** Milliseconds from one step to the next. Default 300; liquid crystal blurs at much less. */
  readonly stepMs?: number;
  /** How often the text goes round. Default: until `signal` aborts. */
  readonly loops?: number;
  /** Ends the run: nothing more is drawn, and it resolves within a step. */
  readonly signal?: { readonly aborted: boolean };
  /** The time to wait on. Default: real time. */
  readonly clock?: Clock;
}

/** A line of text that scrolls round through part of a row, while the rest of the screen stays free for other use. */
export class Marquee {
  readonly #screen: TextScreen;
  readonly #region: Required<Region>;
  readonly #cells: string[];
  /** The steps of one round. Text that fits stands still. */
  readonly #period: number;
  #offset = 0;

  /** Draws nothing until the first step. */
  constructor(screen: TextScreen, text: string, options: MarqueeOptions = {}) {
    if (!screen?.setRegion) refuse('The screen', 'a TextScreen', screen);
    const gap = checkInteger('gap', options.gap ?? 3, 0, MAX_WIDTH);
    this.#screen = screen;
    this.#region = checkRegion({ ...options, height: 1 }, screen);
    this.#cells = screen.cells(text);
    this.#period = this.#cells.length > this.#region.width ? this.#cells.length + gap : 1;
  }

  /** Draws the next position: first the start of the text, then one cell further each time. */
  step(): Promise<void> {
    const offset = this.#offset;
    const period = this.#period;
    this.#offset = (offset + 1) % period;
    const cells =
      period === 1
        ? this.#cells
        : Array.from({ length: this.#region.width }, (_, i) => this.#cells[(offset + i) % period] ?? ' ');
    return this.#screen.setRegion(this.#region, cells.join(''));
  }

  /**
   * Steps at a steady pace, and ends its last round where it began. It keeps the process alive while it runs, and
   * rejects if the display fails.
   */
  async run({ stepMs = 300, loops, signal, clock = systemClock }: MarqueeRunOptions = {}): Promise<void> {
    checkInteger('stepMs', stepMs, 1, 2 ** 31 - 1);
    let left =
      loops === undefined
        ? Number.POSITIVE_INFINITY
        : checkInteger('loops', loops, 1, 2 ** 31 - 1) * this.#period;
    while (!signal?.aborted) {
      const due = clock.now() + stepMs * 1e6;
      await this.step();
      if (left-- === 0) return;
      await clock.sleepUntil(due);
    }
  }
}
