import { copyCodes, copyGlyph, encodeText, type Keystroke } from '@lcm/character-driver';
import {
  attempt,
  type Backlight,
  type Bus,
  type CharacterDisplay,
  type CharacterFrame,
  type CharacterRom,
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
import type { Controller } from './controller.js';
import { BUSY_FLAG, CURSOR_STYLES } from './instructions.js';
import { DDRAM_SIZE, Layout } from './layout.js';
import { type Hd44780Options, OPTION_NAMES } from './options.js';
import { Panel } from './panel.js';
import { resolveRom } from './roms.js';
import { POWER_UP_NS, resolveTiming } from './timing.js';

/**
 * A character module with an HD44780, an ST7066U or a compatible controller.
 *
 * Calls run in call order, awaited or not, and mix freely with {@link Hd44780.draw}. Columns and rows count from 0.
 * A call whose transfer fails still takes effect: the next call first restores the display, that change included.
 */
export class Hd44780 implements CharacterDisplay, Backlight, Sleep {
  /** Characters in a row. */
  readonly columns: number;
  /** Rows of characters. */
  readonly rows: number;
  /** The code of each character in the module's ROM. */
  readonly rom: CharacterRom;
  /** How many custom glyphs fit: 8, or 4 with the 5x10 font. */
  readonly glyphSlots: number;
  readonly #bus: Bus;
  readonly #layout: Layout;
  readonly #panel: Panel;
  readonly #protocol: Protocol;
  readonly #healer: Healer;
  readonly #queue = new Queue();

  private constructor(bus: Bus, options: Hd44780Options) {
    checkKeys('options', options, OPTION_NAMES);
    const layout = new Layout(options);
    const timing = resolveTiming(options);
    this.columns = layout.columns;
    this.rows = layout.rows;
    this.glyphSlots = layout.glyphSlots;
    this.rom = resolveRom(options.rom);
    this.#bus = bus;
    this.#layout = layout;
    const enable = layout.chips > 1 ? 'E2' : 'E';
    if (!bus.signals.includes(enable))
      throw new LcmError('UNSUPPORTED', `This panel needs a bus with ${enable}`);
    this.#panel = new Panel(layout, timing, bus.width);
    this.#protocol = { ...timing, chips: layout.chips > 1 ? [{}, { enable: 'E2' }] : [{}] };
    this.#healer = new Healer(
      bus,
      {
        restore: () => this.#afterPowerUp(() => this.#panel.restore()),
        verify: bus.readable ? () => this.#refreshAndVerify() : undefined,
      },
      options,
    );
  }

  /**
   * Starts the module by instruction, from whatever state it is in, and leaves the glass blank and on. The display
   * owns `bus` from here: closing closes it, and so does a failed open.
   */
  static async open(bus: Bus, options: Hd44780Options): Promise<Hd44780> {
    if (!bus?.run) refuse('bus', 'an awaited Bus', bus);
    let display: Hd44780 | undefined;
    try {
      display = new Hd44780(bus, options);
      await display.#start(options);
      return display;
    } catch (error) {
      await (display ?? bus).close().catch(() => {});
      throw error;
    }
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

  /** As {@link Hd44780.print}, but with raw codes from 0 to 255. */
  async writeCodes(codes: ArrayLike<number>, options?: { readonly wrap?: boolean }): Promise<void> {
    return this.#print(copyCodes(codes), options);
  }

  /** Blanks every cell, undoes any shift, and puts the cursor top left. Glyphs and modes stay. */
  clear(): Promise<void> {
    return this.#change((panel) => panel.home(true));
  }

  /** Undoes any shift and puts the cursor top left. */
  home(): Promise<void> {
    return this.#change((panel) => panel.home(false));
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
    checkChoice('style', style, CURSOR_STYLES);
    return this.#set({ style });
  }

  /** Moves the cursor up to 80 addresses right, or left if negative. It passes through hidden cells. */
  async moveCursor(steps: number): Promise<void> {
    checkInteger('steps', steps, -DDRAM_SIZE, DDRAM_SIZE);
    return this.#change((panel) => panel.moveCursor(steps));
  }

  /** Moves the text and the cursor up to 80 cells right, or left if negative. Each of the chip's lines is a ring. */
  async shiftDisplay(steps: number): Promise<void> {
    checkInteger('steps', steps, -DDRAM_SIZE, DDRAM_SIZE);
    return this.#change((panel) => panel.shift(-steps));
  }

  /**
   * Sets which way printing runs (default `left-to-right`), and whether the text moves instead of the cursor
   * (default false). Frames and glyphs are not affected.
   */
  async setEntryMode(mode: {
    readonly direction?: 'left-to-right' | 'right-to-left';
    readonly autoShift?: boolean;
  }): Promise<void> {
    checkKeys('mode', mode, ['direction', 'autoShift']);
    const direction = checkChoice('direction', mode.direction ?? 'left-to-right', [
      'left-to-right',
      'right-to-left',
    ]);
    const autoShift = checkBoolean('autoShift', mode.autoShift ?? false);
    return this.#set({ step: direction === 'left-to-right' ? 1 : -1, autoShift });
  }

  /** Loads a custom glyph of up to 8 rows (11 with the 5x10 font). The cursor stays where it is. */
  async setGlyph(slot: number, glyph: Glyph): Promise<void> {
    const glyphs = copyGlyph(slot, glyph, this.#layout);
    return this.#change((panel) => panel.draw({ codes: [], glyphs }));
  }

  /** Shows or blanks the picture, which the chip keeps. */
  async setDisplay(on: boolean): Promise<void> {
    return this.#set({ on: checkBoolean('on', on) });
  }

  /** Blanks the glass; the chip has no deeper rest. The backlight is not affected. */
  async setSleep(asleep: boolean): Promise<void> {
    return this.#set({ asleep: checkBoolean('asleep', asleep) });
  }

  /** Switches the backlight. Rejects with `UNSUPPORTED` where the bus has no line for it. */
  async setBacklight(on: boolean): Promise<void> {
    checkBoolean('on', on);
    return this.#queue.run(() => this.#bus.setLine('BL', on));
  }

  /** Reads the busy flag and the cursor's DDRAM address. Needs a bus that may read, as do all reads. */
  async readStatus(): Promise<{ busy: boolean; address: number }> {
    const [status = 0] = await this.#query(() => {
      this.#panel.seekCursor().readStatus();
      return this.#send();
    });
    return { busy: status >= BUSY_FLAG, address: status % BUSY_FLAG };
  }

  /** Reads the code that the chip holds for each cell of the glass, row after row. */
  readCodes(): Promise<Uint8Array> {
    return this.#query(async () => {
      const ram: number[] = [];
      for (const chip of this.#panel.chips) ram.push(...(await this.#readRam(chip)).slice(0, DDRAM_SIZE));
      return Uint8Array.from(this.#panel.positions, (position) => ram[position] as number);
    });
  }

  /** Reads a custom glyph's rows; on a 40x4, from the upper controller. */
  async readGlyph(slot: number): Promise<Uint8Array> {
    checkInteger('slot', slot, 0, this.glyphSlots - 1);
    const start = DDRAM_SIZE + slot * this.#layout.slotSize;
    const ram = await this.#query(() => this.#readRam(this.#panel.chips[0] as Controller));
    return ram.slice(start, start + this.#layout.glyphRows);
  }

  /**
   * Whether the chip's text and glyphs read back as they were sent; its modes and shift cannot be read. After
   * `false`, call {@link Hd44780.repair}.
   */
  verify(): Promise<boolean> {
    return this.#query(() => this.#matches());
  }

  /**
   * Restores interface phase, modes, glyphs and text from any state, without clearing. With `ifNeeded` and a bus
   * that may read, it restores phase and modes, and rewrites RAM only if that reads back wrong. Resolves to
   * whether it rewrote RAM.
   */
  async repair(options: { readonly ifNeeded?: boolean } = {}): Promise<boolean> {
    checkKeys('options', options, ['ifNeeded']);
    const ifNeeded = checkBoolean('ifNeeded', options.ifNeeded ?? false);
    return this.#queue.run(() => this.#healer.repair(ifNeeded));
  }

  /** Finishes pending calls and closes the bus. The picture stays on the glass. Can be repeated. */
  close(): Promise<void> {
    this.#healer.stop();
    return this.#queue.close(() => this.#bus.close());
  }

  /** The same as {@link Hd44780.close}, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #start(options: Hd44780Options): Promise<void> {
    this.#healer.start(this.#queue);
    return this.#queue.run(async () => {
      if (options.busy === 'poll') await this.#checkReadable();
      await this.#bus.recover();
      await this.#afterPowerUp(() => this.#panel.start());
    });
  }

  /** Power may have come back just now, or a stray Clear may be running. Nothing tells, so wait both out. */
  async #afterPowerUp(steps: () => void): Promise<void> {
    const { clock } = this.#bus;
    await clock.sleepUntil(clock.now() + POWER_UP_NS);
    steps();
    await this.#send();
  }

  #send(cycles = this.#panel.take()): Promise<Uint8Array> {
    return this.#bus.run(this.#protocol, cycles);
  }

  #commit(change: (panel: Panel) => void): Promise<void> {
    change(this.#panel);
    const cycles = this.#panel.take();
    return this.#healer.commit(() => this.#send(cycles));
  }

  readonly #draw = (frame: CharacterFrame) => this.#commit((panel) => panel.draw(frame));

  #change(change: (panel: Panel) => void): Promise<void> {
    return this.#queue.run(() => this.#commit(change));
  }

  #print(keys: Keystroke[], options: { readonly wrap?: boolean } = {}): Promise<void> {
    checkKeys('options', options, ['wrap']);
    const wrap = checkBoolean('wrap', options.wrap ?? true);
    return this.#change((panel) => panel.print(keys, wrap));
  }

  #set(modes: Partial<Panel>): Promise<void> {
    return this.#change((panel) => Object.assign(panel, modes));
  }

  #query<T>(read: () => Promise<T>): Promise<T> {
    return this.#queue.run(async () => {
      await this.#checkReadable();
      return this.#healer.query(read);
    });
  }

  /** A chip's DDRAM followed by its CGRAM, whose top three bits are not shown and not always stored. */
  async #readRam(chip: Controller): Promise<Uint8Array> {
    this.#panel.hideCursor(chip);
    chip.readRam();
    return (await this.#send()).map((byte, i) => (i < DDRAM_SIZE ? byte : byte & 0x1f));
  }

  async #matches(): Promise<boolean> {
    for (const chip of this.#panel.chips) {
      const ram = await this.#readRam(chip);
      if ([...chip.ddram, ...chip.cgram].some((byte, i) => byte !== ram[i])) return false;
    }
    return true;
  }

  /**
   * Modes cannot be read, and reading out of phase would send stray instructions such as Display Off. So phase
   * and modes are restored unasked, and only RAM is checked.
   */
  #refreshAndVerify(): Promise<boolean> {
    this.#panel.restoreModes();
    return this.#matches();
  }

  /** A write-only bus refuses this read before a pin moves, and knows best why it may not read. */
  async #checkReadable(): Promise<void> {
    if (this.#bus.readable) return;
    const chip = this.#panel.chips[0] as Controller;
    chip.readStatus();
    await this.#send(chip.take());
  }
}
