import {
  attempt,
  type Backlight,
  type Bitmap,
  type Bus,
  checkBoolean,
  checkInteger,
  checkKeys,
  copyBitmap,
  type GraphicDisplay,
  Healer,
  Queue,
  refuse,
  type Sleep,
} from '@lcm/core';
import type { Shadow } from './chip.js';
import { CHIP_BYTES, COLUMNS, ROWS, STATUS_BUSY, STATUS_OFF, STATUS_RESET } from './instructions.js';
import { checkOptions, type Ks0108Options } from './options.js';
import { toPages, toRows } from './pages.js';
import { Panel } from './panel.js';
import { requireLine, requireReads } from './wiring.js';

/** One chip's status byte. */
export interface Ks0108Status {
  /** The chip is working, and takes no instruction. */
  readonly busy: boolean;
  /** Its part of the glass is switched on. */
  readonly displayOn: boolean;
  /** It is being reset, and takes no instruction. */
  readonly resetting: boolean;
}

/**
 * A graphic module with one to four KS0108 or NT7108 chips.
 *
 * Calls run in order, with or without `await`. After a failed transfer, the next call restores the chips first.
 */
export class Ks0108 implements GraphicDisplay, Backlight, Sleep {
  /** Dots across: 64 for each chip. */
  readonly width: number;
  /** Dots down: always 64. */
  readonly height: number = ROWS;
  readonly #bus: Bus;
  readonly #panel: Panel;
  readonly #shadow: Shadow;
  readonly #healer: Healer;
  readonly #queue = new Queue();
  #displayOn = true;
  #asleep = false;

  private constructor(bus: Bus, options: Ks0108Options) {
    const setup = checkOptions(bus, options);
    const chips = setup.protocol.chips.length;
    this.width = chips * COLUMNS;
    this.#bus = bus;
    this.#panel = new Panel(bus, setup);
    this.#shadow = { ram: new Uint8Array(chips * CHIP_BYTES), startLine: 0, on: false };
    this.#healer = new Healer(
      bus,
      {
        restore: () => this.#panel.restore(this.#shadow),
        verify: bus.readable ? () => this.#panel.verify(this.#shadow) : undefined,
      },
      options,
    );
  }

  /**
   * Starts the module from any state, using its reset line if that is wired, and leaves it blank and on.
   * The display owns `bus` from here on: `close()` closes it, and so does a failed open.
   */
  static async open(bus: Bus, options: Ks0108Options): Promise<Ks0108> {
    if (!bus?.run) refuse('bus', 'an open bus (await its opener)', bus);
    try {
      const display = new Ks0108(bus, options);
      await display.#startUp();
      display.#healer.start(display.#queue);
      return display;
    } catch (error) {
      await bus.close().catch(() => {});
      throw error;
    }
  }

  async #startUp(): Promise<void> {
    this.#panel.resetDue = this.#bus.signals.includes('RST');
    // The shadow starts blank and off, which hides the chips' arbitrary RAM until it is cleared.
    await this.#panel.restore(this.#shadow);
    await this.#commit();
  }

  /**
   * Makes the glass show `bitmap`, at any scroll position, sending only the bytes that differ. The bitmap is
   * copied at once. Frames that wait behind one another merge, and the newest is drawn.
   */
  draw(bitmap: Bitmap): Promise<void> {
    return attempt(() => this.#queue.merge(this.#show, copyBitmap(bitmap, this)));
  }

  readonly #show = (rows: Uint8Array): Promise<void> => {
    this.#shadow.ram = toPages(rows, this.#shadow.startLine);
    return this.#commit();
  };

  /** Draws a blank frame. */
  clear(): Promise<void> {
    return this.#queue.merge(this.#show, new Uint8Array(this.#shadow.ram.length));
  }

  /** Switches the glass on or off. The picture is kept, and can be drawn to while it is off. */
  async setDisplay(on: boolean): Promise<void> {
    checkBoolean('on', on);
    return this.#change(() => {
      this.#displayOn = on;
    });
  }

  /** Blanks the glass; the chip has no deeper rest. Waking returns to what {@link setDisplay} last set. */
  async setSleep(asleep: boolean): Promise<void> {
    checkBoolean('asleep', asleep);
    return this.#change(() => {
      this.#asleep = asleep;
    });
  }

  /**
   * Scrolls in hardware: RAM row `y`, 0 to 63, goes to the top of the glass, and the rows above it come round
   * at the bottom. A frame drawn afterwards appears upright, and costs only the rows that are new.
   */
  async setScroll(position: { readonly y: number }): Promise<void> {
    checkKeys('position', position, ['y']);
    const y = checkInteger('y', position.y, 0, ROWS - 1);
    return this.#change(() => {
      this.#shadow.startLine = y;
    });
  }

  /** Switches the backlight. Rejects with `UNSUPPORTED` where the bus has no backlight line. */
  async setBacklight(on: boolean): Promise<void> {
    checkBoolean('on', on);
    return this.#queue.run(() => this.#bus.setLine('BL', on));
  }

  /**
   * Pulses the reset line and returns to the settings of a newly opened display: on, and not scrolled. The RAM
   * keeps its picture. Rejects with `UNSUPPORTED` where the line is not wired.
   */
  async reset(): Promise<void> {
    requireLine(this.#bus, 'RST', 'reset()');
    return this.#queue.run(() => {
      this.#displayOn = this.#shadow.on = true;
      this.#asleep = false;
      this.#shadow.startLine = 0;
      return this.#resetAndRestore();
    });
  }

  /** Reads each chip's status, left to right. Needs a bus that may read. */
  async readStatus(): Promise<Ks0108Status[]> {
    const bytes = await this.#read('readStatus()', () => this.#panel.readStatus());
    return Array.from(bytes, (status) => ({
      busy: (status & STATUS_BUSY) > 0,
      displayOn: (status & STATUS_OFF) === 0,
      resetting: (status & STATUS_RESET) > 0,
    }));
  }

  /** Reads the picture back from the chips, as the current scroll position shows it. Needs a bus that may read. */
  readBitmap(): Promise<Bitmap> {
    return this.#read('readBitmap()', async () => ({
      width: this.width,
      height: this.height,
      data: toRows(await this.#panel.readRam(), this.#shadow.startLine),
    }));
  }

  /**
   * Whether the chips hold the picture and the on/off state that they should; if not, the next change sends
   * everything. The start line cannot be read, so it is written again. Needs a bus that may read.
   */
  verify(): Promise<boolean> {
    return this.#read('verify()', () => this.#panel.verify(this.#shadow));
  }

  /**
   * Sends the picture and all settings again, with no blank moment. Resolves to whether it did.
   *
   * @param options.ifNeeded - Where the bus may read, repair only if {@link verify} finds damage.
   * @param options.reset - Pulse the reset line first, for chips that no longer answer. This blanks the glass briefly.
   */
  async repair(options: { readonly ifNeeded?: boolean; readonly reset?: boolean } = {}): Promise<boolean> {
    checkKeys('options', options, ['ifNeeded', 'reset']);
    const { ifNeeded = false, reset = false } = options;
    checkBoolean('ifNeeded', ifNeeded);
    if (!checkBoolean('reset', reset)) return this.#queue.run(() => this.#healer.repair(ifNeeded));
    requireLine(this.#bus, 'RST', 'A repair with reset');
    await this.#queue.run(() => this.#resetAndRestore());
    return true;
  }

  /** Finishes pending calls and closes the bus, leaving the picture on the glass. Can be repeated. */
  close(): Promise<void> {
    this.#healer.stop();
    return this.#queue.close(() => this.#bus.close());
  }

  /** Calls {@link close}, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #resetAndRestore(): Promise<void> {
    this.#panel.resetDue = true;
    await this.#healer.repair();
  }

  #change(apply: () => void): Promise<void> {
    return this.#queue.run(() => {
      apply();
      return this.#commit();
    });
  }

  #commit(): Promise<void> {
    this.#shadow.on = this.#displayOn && !this.#asleep;
    return this.#healer.commit(() => this.#panel.update(this.#shadow));
  }

  async #read<T>(purpose: string, read: () => Promise<T>): Promise<T> {
    requireReads(this.#bus, purpose);
    return this.#queue.run(() => this.#healer.query(read));
  }
}
