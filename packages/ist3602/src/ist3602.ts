import { copyCodes, copyGlyph, encodeText, type Keystroke } from '@lcm/character-driver';
import {
  attempt,
  type Backlight,
  type Bus,
  type CharacterDisplay,
  type CharacterFrame,
  type CharacterRom,
  type Contrast,
  type Cursor,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  copyFrame,
  type Glyph,
  Healer,
  LcmError,
  mergeFrames,
  type Protocol,
  Queue,
  refuse,
  type Sleep,
} from '@lcm/core';
import { ICON_ADDRESSES } from './controller.js';
import { CLEAR_NS, contrast, RESET_NS, sleep, startLine } from './instructions.js';
import { DDRAM_SIZE, Layout } from './layout.js';
import { checkOptions, type Ist3602Options } from './options.js';
import { Panel } from './panel.js';
import { standardRom } from './rom.js';
import { checkFrameRate, contrastCode, resolveSettings, type Settings } from './settings.js';
import { setFrameRate, setPattern, VOLTAGE_RISE_NS } from './startup.js';

/** The chip has its own I2C interface, so there are no pin times, and it is never polled. */
const PROTOCOL: Protocol = {
  timing: { cycleNs: 0, pulseNs: 0, restNs: 0, addressSetupNs: 0, dataSetupNs: 0, holdNs: 0, accessNs: 0 },
  chips: [{}],
  timeoutNs: 0,
};

/** A reset blanks the glass, so repair resorts to it only after this many failed attempts in a row. */
const FAILURES_BEFORE_RESET = 2;

/**
 * A character module with an IST3602, on the chip's own I2C interface. It is only ever written to.
 *
 * Calls run in call order, awaited or not, and mix freely with {@link Ist3602.draw}. Columns and rows count from 0.
 * A call whose transfer fails still takes effect: the next call first restores the display, that change included.
 */
export class Ist3602 implements CharacterDisplay, Backlight, Contrast, Sleep {
  /** Characters in a row. */
  readonly columns: number;
  /** The code of each character in the module's ROM. */
  readonly rom: CharacterRom;
  /** How many custom glyphs fit. */
  readonly glyphSlots: number;
  readonly #bus: Bus;
  readonly #panel: Panel;
  readonly #healer: Healer;
  readonly #queue = new Queue();
  /** The layout once all calls made so far have run. Arguments are checked against it. */
  #layout: Layout;
  #failedRestores = 0;

  private constructor(bus: Bus, options: Ist3602Options) {
    checkOptions(options);
    this.#layout = new Layout(options);
    this.#panel = new Panel(this.#layout, resolveSettings(options));
    this.columns = this.#layout.columns;
    this.glyphSlots = this.#layout.glyphSlots;
    this.rom = options.rom ?? standardRom(this.glyphSlots);
    if (bus.signals.includes('DB7')) {
      throw new LcmError(
        'UNSUPPORTED',
        'The IST3602 has its own I2C interface; open a native I2C bus for it',
      );
    }
    this.#bus = bus;
    this.#healer = new Healer(bus, { restore: () => this.#restore() }, options);
  }

  /**
   * Starts the module from whatever state it is in, with a reset pulse if that line is wired, and leaves the glass
   * blank and on. The display owns `bus` from here: closing closes it, and so does a failed open.
   */
  static async open(bus: Bus, options: Ist3602Options): Promise<Ist3602> {
    if (!bus?.run) refuse('bus', 'an open bus (await its opener)', bus);
    try {
      const display = new Ist3602(bus, options);
      await display.#start();
      display.#healer.start(display.#queue);
      return display;
    } catch (error) {
      await bus.close().catch(() => {});
      throw error;
    }
  }

  /** Rows of characters. It changes with {@link Ist3602.setGlyphHeight}. */
  get rows(): number {
    return this.#layout.rows;
  }

  /** Makes the glass show `frame`, sending only what differs. A shift stays; the frame is written to suit it. */
  draw(frame: CharacterFrame): Promise<void> {
    return attempt(() =>
      this.#queue.merge(this.#draw, copyFrame(frame, this, this.#layout.glyphRows), mergeFrames),
    );
  }

  /**
   * Writes up to 4,096 characters at the cursor. One that the ROM lacks shows `?`, `\n` and `\r` move the cursor,
   * and `\x00` to `\x07` show the custom glyphs. Text wraps from row to row; with `wrap: false` it follows the
   * chip's addresses instead, into the hidden cells that a shift reveals.
   */
  async print(text: string, options?: { readonly wrap?: boolean }): Promise<void> {
    return this.#print(encodeText(text, this), options);
  }

  /** As {@link Ist3602.print}, but with raw codes from 0 to 255. */
  async writeCodes(codes: ArrayLike<number>, options?: { readonly wrap?: boolean }): Promise<void> {
    return this.#print(copyCodes(codes), options);
  }

  /** Blanks every cell, undoes any shift, and puts the cursor top left. Glyphs, icons and modes stay. */
  clear(): Promise<void> {
    return this.#change((panel) => panel.clear());
  }

  /** Undoes any shift and puts the cursor top left. */
  home(): Promise<void> {
    return this.#change((panel) => panel.home());
  }

  /** Puts the cursor on a cell of the glass, whatever the shift. */
  async setCursor(column: number, row: number): Promise<void> {
    checkInteger('column', column, 0, this.columns - 1);
    checkInteger('row', row, 0, this.rows - 1);
    return this.#change((panel) => {
      panel.setCursor(column, row);
      panel.seekCursor();
    });
  }

  /** Shows the cursor as an underline, a blinking block or both, or hides it. */
  async setCursorStyle(style: Cursor['style'] | 'none'): Promise<void> {
    checkChoice('style', style, ['none', 'underline', 'blink', 'both']);
    return this.#change((panel) => Object.assign(panel, { style }));
  }

  /** Moves the cursor up to 96 addresses right, or left if negative. It passes through hidden cells. */
  async moveCursor(steps: number): Promise<void> {
    checkInteger('steps', steps, -DDRAM_SIZE, DDRAM_SIZE);
    return this.#change((panel) => panel.moveCursor(steps));
  }

  /**
   * Moves the text and the cursor up to 96 cells right, or left if negative. Each row is a ring. The chip only
   * shifts left, so a move to the right goes the long way round.
   */
  async shiftDisplay(steps: number): Promise<void> {
    checkInteger('steps', steps, -DDRAM_SIZE, DDRAM_SIZE);
    return this.#change((panel) => panel.shift(-steps));
  }

  /** Sets which way printing runs (default `left-to-right`). The chip has no automatic shift. */
  async setEntryMode(mode: { readonly direction?: 'left-to-right' | 'right-to-left' }): Promise<void> {
    // The HD44780 driver has this option, so code written for that may pass it.
    if ((mode as { autoShift?: boolean })?.autoShift) {
      throw new LcmError('UNSUPPORTED', 'The IST3602 has no automatic shift; call shiftDisplay instead');
    }
    checkKeys('mode', mode, ['direction', 'autoShift']);
    const direction = checkChoice('direction', mode.direction ?? 'left-to-right', [
      'left-to-right',
      'right-to-left',
    ]);
    return this.#change((panel) => Object.assign(panel, { step: direction === 'left-to-right' ? 1 : -1 }));
  }

  /** Loads a custom glyph of up to 8 rows. The cursor stays where it is. */
  async setGlyph(slot: number, glyph: Glyph): Promise<void> {
    const glyphs = copyGlyph(slot, glyph, this.#layout);
    return this.#change((panel) => panel.draw({ codes: [], glyphs }));
  }

  /** Switches the five icon segments at an address from 0 to 23, one a bit. The RX2004B's sheet lists no icons. */
  async setIcons(address: number, segments: number): Promise<void> {
    checkInteger('address', address, 0, ICON_ADDRESSES - 1);
    checkInteger('segments', segments, 0, 31);
    return this.#change(({ chip }) => chip.writeIcons(chip.icons.with(address, segments)));
  }

  /** Shows or blanks the picture, which the chip keeps. */
  async setDisplay(on: boolean): Promise<void> {
    checkBoolean('on', on);
    return this.#change((panel) => Object.assign(panel, { on }));
  }

  /** Blanks the glass and stops the power circuits, for about 3 µA. The backlight is not affected. */
  async setSleep(asleep: boolean): Promise<void> {
    checkBoolean('asleep', asleep);
    return this.#set({ asleep }, ({ chip }) => chip.instruct(sleep(asleep)));
  }

  /** Switches the backlight. Rejects with `UNSUPPORTED` where the bus has no line for it. */
  async setBacklight(on: boolean): Promise<void> {
    checkBoolean('on', on);
    if (!this.#bus.signals.includes('BL')) {
      throw new LcmError('UNSUPPORTED', 'The bus has no BL line, which the backlight needs; check its pins');
    }
    return this.#queue.run(() => this.#bus.setLine('BL', on));
  }

  /** `level` runs from 0 to 1, across the `contrastVolts` option: 7.6 to 8.0 V on the RX2004B. */
  async setContrast(level: number): Promise<void> {
    const code = contrastCode(level, this.#panel.settings.contrastCodes);
    return this.#set({ contrastCode: code }, ({ chip }) => chip.instruct(contrast(code)));
  }

  /** Swaps driven and undriven dots. */
  async setInverse(on: boolean): Promise<void> {
    return this.#set({ inverse: checkBoolean('on', on) }, ({ chip, settings }) => setPattern(chip, settings));
  }

  /** Drives every dot, to test the glass. The picture is kept. */
  async setAllDots(on: boolean): Promise<void> {
    return this.#set({ allDots: checkBoolean('on', on) }, ({ chip, settings }) => setPattern(chip, settings));
  }

  /** Scrolls by starting the picture at a row of dots from 0 to 63. Its direction and wrap are unconfirmed. */
  async setStartLine(line: number): Promise<void> {
    checkInteger('line', line, 0, 63);
    return this.#set({ startLine: line }, ({ chip }) => chip.instruct(startLine(line)));
  }

  /** Sets the frame rate, 30 to 200 Hz. Change it if the picture beats against room lighting or a camera. */
  async setFrameRate(hz: number): Promise<void> {
    return this.#set({ frameRateHz: checkFrameRate(hz) }, ({ chip, settings }) =>
      setFrameRate(chip, settings),
    );
  }

  /** Turns the picture, for a module mounted upside down. Text and cursor keep their column and row. */
  async setRotation(rotation: 0 | 180): Promise<void> {
    return this.#rearrange(this.#layout.with({ rotation: checkChoice('rotation', rotation, [0, 180]) }));
  }

  /**
   * Draws glyphs `glyphHeight` times as tall. {@link Ist3602.rows} changes at once: four rows become two at height
   * 2, and one at 3 or 4. The top rows keep their text, and the rest is dropped.
   */
  async setGlyphHeight(glyphHeight: 1 | 2 | 3 | 4): Promise<void> {
    checkInteger('glyphHeight', glyphHeight, 1, 4);
    return this.#rearrange(this.#layout.with({ glyphHeight }));
  }

  /**
   * Restores decoder state, power, modes, glyphs and text from any state, without clearing. After two failed
   * attempts in a row it first pulses the reset line, if that is wired.
   *
   * @param options.ifNeeded - Changes nothing, since the chip cannot be checked. The result is always true.
   * @param options.reset - Reset the chip first, by its line if wired and else by instruction. The glass blinks.
   */
  async repair(options: { readonly ifNeeded?: boolean; readonly reset?: boolean } = {}): Promise<boolean> {
    checkKeys('options', options, ['ifNeeded', 'reset']);
    const { ifNeeded = false, reset = false } = options;
    checkBoolean('ifNeeded', ifNeeded);
    checkBoolean('reset', reset);
    return this.#queue.run(async () => {
      if (reset && this.#hasResetLine) this.#failedRestores = FAILURES_BEFORE_RESET;
      else if (reset) await this.#healer.query(() => this.#softReset());
      return this.#healer.repair();
    });
  }

  /** Finishes pending calls and closes the bus. The picture stays on the glass. Can be repeated. */
  close(): Promise<void> {
    this.#healer.stop();
    return this.#queue.close(() => this.#bus.close());
  }

  /** The same as {@link Ist3602.close}, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  get #hasResetLine(): boolean {
    return this.#bus.signals.includes('RST');
  }

  async #start(): Promise<void> {
    await this.#prepare(true);
    this.#panel.start();
    await this.#bus.run(PROTOCOL, this.#panel.chip.take());
    await this.#sleep(VOLTAGE_RISE_NS);
    await this.#bus.run(PROTOCOL, this.#panel.take());
  }

  async #softReset(): Promise<void> {
    this.#panel.softReset();
    await this.#bus.run(PROTOCOL, this.#panel.chip.take());
  }

  async #restore(): Promise<void> {
    await this.#prepare(this.#failedRestores++ >= FAILURES_BEFORE_RESET);
    this.#panel.restore();
    await this.#bus.run(PROTOCOL, this.#panel.take());
    this.#failedRestores = 0;
  }

  /** Power may have come back just now, or a stray Clear may be running. Nothing tells, so wait both out. */
  async #prepare(reset: boolean): Promise<void> {
    await this.#sleep(CLEAR_NS);
    if (!reset || !this.#hasResetLine) return;
    for (const active of [true, false]) {
      await this.#bus.setLine('RST', active);
      await this.#sleep(RESET_NS);
    }
  }

  #sleep(ns: number): Promise<void> {
    return this.#bus.clock.sleepUntil(this.#bus.clock.now() + ns);
  }

  #commit(change: (panel: Panel) => void): Promise<void> {
    change(this.#panel);
    const cycles = this.#panel.take();
    return this.#healer.commit(() => this.#bus.run(PROTOCOL, cycles));
  }

  readonly #draw = (frame: CharacterFrame) => this.#commit((panel) => panel.draw(frame));

  #change(change: (panel: Panel) => void): Promise<void> {
    return this.#queue.run(() => this.#commit(change));
  }

  #print(keys: readonly Keystroke[], options: { readonly wrap?: boolean } = {}): Promise<void> {
    checkKeys('options', options, ['wrap']);
    const wrap = checkBoolean('wrap', options.wrap ?? true);
    return this.#change((panel) => panel.print(keys, wrap));
  }

  #set(settings: Partial<Settings>, send: (panel: Panel) => void): Promise<void> {
    return this.#change((panel) => {
      Object.assign(panel.settings, settings);
      send(panel);
    });
  }

  #rearrange(layout: Layout): Promise<void> {
    this.#layout = layout;
    return this.#change((panel) => panel.rearrange(layout));
  }
}
