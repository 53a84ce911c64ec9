import {
  attempt,
  type Capabilities,
  type CharacterDisplay,
  type Clock,
  capabilitiesOf,
  checkChoice,
  checkInteger,
  checkKeys,
  type GraphicDisplay,
  LcmError,
  refuse,
  systemClock,
} from '@lcm/core';
import { type Content, characterContent, graphicContent } from './saver-content.js';

/** Options of {@link screenSaver}. */
export interface ScreenSaverOptions {
  /** How long the picture must stay the same, in milliseconds. Default 30 minutes, as the RX2004B's sheet asks. */
  readonly afterMs?: number;
  /** `blank` (the default) empties the glass. `scroll` keeps the picture, and moves it round the edges. */
  readonly effect?: 'blank' | 'scroll';
  /** Milliseconds between the moves of `scroll`, and before a failed draw is tried again. Default 5,000. */
  readonly stepMs?: number;
  /** The time to wait on. Default: real time. */
  readonly clock?: Clock;
  /** Called when the saver starts and ends: the place to switch the backlight. A failure goes to `onError`. */
  readonly onChange?: (active: boolean) => unknown;
  /** Receives the failures of the saver's own draws, which have no caller to reject. Default: they are dropped. */
  readonly onError?: (error: unknown) => void;
}

/** What {@link screenSaver} adds to a display. */
export interface ScreenSaver {
  /** Whether the saver has taken over the glass. */
  readonly active: boolean;
  /** Brings the picture back and starts the wait again, for example on a key press. */
  wake(): Promise<void>;
  /** Brings the picture back and ends the saver for good. Draws still pass through. Can be repeated. */
  stop(): Promise<void>;
}

const hasCode = (error: unknown, code: string) => error instanceof LcmError && error.code === code;

/** The timing of a screen saver, for pictures of any kind. */
class Saver<Picture> implements ScreenSaver {
  readonly #display: { draw(picture: Picture): Promise<void> };
  readonly #content: Content<Picture>;
  readonly #options: ScreenSaverOptions;
  readonly #clock: Clock;
  readonly #afterMs: number;
  readonly #stepMs: number;
  readonly #scrolls: boolean;
  #picture: Picture | undefined;
  #changedAt = 0;
  /** How often the saver has drawn since it took over. */
  #steps = 0;
  #stopped = false;
  #cancel: (() => void) | undefined;
  #lastDraw: Promise<void> | undefined;

  constructor(
    display: { draw(picture: Picture): Promise<void> },
    content: Content<Picture>,
    options: ScreenSaverOptions,
  ) {
    this.#display = display;
    this.#content = content;
    this.#options = options;
    this.#clock = options.clock ?? systemClock;
    this.#afterMs = checkInteger('afterMs', options.afterMs ?? 30 * 60_000, 1, 2 ** 31 - 1);
    this.#stepMs = checkInteger('stepMs', options.stepMs ?? 5000, 1, 2 ** 31 - 1);
    this.#scrolls = checkChoice('effect', options.effect ?? 'blank', ['blank', 'scroll']) === 'scroll';
  }

  get active(): boolean {
    return this.#steps > 0;
  }

  draw(next: Picture): Promise<void> {
    return attempt(() => {
      const before = this.#picture;
      const picture = this.#content.after(before, next);
      const changed = !before || !this.#content.same(before, picture);
      if (!changed && this.active) return Promise.resolve();
      const wasActive = this.active;
      const done = this.#display.draw(picture);
      this.#picture = picture;
      if (changed) this.#restart();
      // Merged frames share a promise, and a refused one has its own. What was refused must not be kept.
      if (done !== this.#lastDraw) {
        done.catch((error) => {
          if (!hasCode(error, 'INVALID_ARGUMENT') || this.#picture !== picture) return;
          this.#picture = before;
          if (wasActive && before) this.#inBackground(() => this.#display.draw(before));
        });
      }
      this.#lastDraw = done;
      return done;
    });
  }

  async wake(): Promise<void> {
    const picture = this.#picture;
    if (!picture) return;
    const done = this.#display.draw(picture);
    this.#restart();
    await done;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#disarm();
    if (this.active) await this.wake();
  }

  #restart(): void {
    this.#changedAt = this.#clock.now();
    const wasActive = this.active;
    this.#steps = 0;
    // A running wait is left alone: it looks at the time of the last change when it ends.
    if (wasActive || !this.#cancel) this.#arm(this.#afterMs);
    if (wasActive) this.#inBackground(() => this.#options.onChange?.(false));
  }

  #disarm(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }

  #arm(delayMs: number): void {
    this.#disarm();
    if (!this.#stopped) this.#cancel = this.#clock.after(delayMs, () => this.#tick());
  }

  #tick(): void {
    this.#cancel = undefined;
    const picture = this.#picture;
    const leftMs = this.#afterMs - (this.#clock.now() - this.#changedAt) / 1e6;
    if (leftMs > 0) this.#arm(Math.ceil(leftMs));
    else if (picture) this.#inBackground(() => this.#takeOver(picture));
  }

  async #takeOver(picture: Picture): Promise<void> {
    const step = ++this.#steps;
    const done = this.#display.draw(
      this.#scrolls ? this.#content.scrolled(picture, step) : this.#content.blank(picture),
    );
    if (step === 1) this.#inBackground(() => this.#options.onChange?.(true));
    let again = this.#scrolls;
    try {
      await done;
    } catch (error) {
      again = !hasCode(error, 'CLOSED');
      throw error;
    } finally {
      if (again && this.#steps === step) this.#arm(this.#stepMs);
    }
  }

  /** A closed display is no failure. The last `catch` absorbs an `onError` that throws. */
  #inBackground(action: () => unknown): void {
    new Promise((resolve) => resolve(action()))
      .catch((error) => hasCode(error, 'CLOSED') || this.#options.onError?.(error))
      .catch(() => {});
  }
}

/**
 * Guards a character display against a picture that burns in. Draw on the result in place of the display; it
 * passes on the display's backlight, sleep, repair and close.
 *
 * Once the picture has been the same for `afterMs`, however often it was drawn, the saver takes over. The next
 * different picture ends it. Its timer starts with the first draw, and does not keep the process alive.
 */
export function screenSaver<D extends CharacterDisplay>(
  display: D,
  options?: ScreenSaverOptions,
): CharacterDisplay & ScreenSaver & Capabilities<D>;
/** The same for a graphic display. */
export function screenSaver<D extends GraphicDisplay>(
  display: D,
  options?: ScreenSaverOptions,
): GraphicDisplay & ScreenSaver & Capabilities<D>;
export function screenSaver(
  display: CharacterDisplay | GraphicDisplay,
  options: ScreenSaverOptions = {},
): (CharacterDisplay | GraphicDisplay) & ScreenSaver {
  if (!display?.draw)
    refuse('The display', "a character or graphic display (await a driver's open)", display);
  checkKeys('options', options, ['afterMs', 'effect', 'stepMs', 'clock', 'onChange', 'onError']);
  const passed = capabilitiesOf(display);
  if ('width' in display) {
    const { width, height } = display;
    return Object.assign(new Saver(display, graphicContent(display), options), passed, { width, height });
  }
  const { columns, rows, rom, glyphSlots } = display;
  return Object.assign(new Saver(display, characterContent(display), options), passed, {
    columns,
    rows,
    rom,
    glyphSlots,
  });
}
