import { attempt, type CharacterDisplay, type Cursor, checkChoice, checkInteger, refuse } from '@lcm/core';
import { checkText } from './checks.js';
import { type Layout, type LayoutOptions, layOut, MAX_WIDTH, toCells, withOptions } from './layout.js';
import { checkRegion, type Region } from './region.js';
import { Resolver, type SubstitutionKind } from './resolver.js';
import { Slots } from './slots.js';

/** Options of a {@link TextScreen}. Its layout options are the defaults of every call. */
export interface TextScreenOptions extends LayoutOptions {
  /** The ROM character that stands for whatever cannot be shown. Default `?`. */
  readonly replacement?: string;
}

/** A cell that holds a character which the display's ROM lacks. */
export interface Substitution {
  /** The cell's column, from 0. */
  readonly column: number;
  /** The cell's row, from 0. */
  readonly row: number;
  /** The grapheme that was asked for. */
  readonly character: string;
  /** What the glass shows for it. */
  readonly shown: string;
  /** Which fallback that is. */
  readonly kind: SubstitutionKind;
}

/**
 * Shows Unicode text on a character display, one grapheme a cell.
 *
 * The screen starts blank, keeps its content, and draws all of it with each update; the display sends what differs.
 * Updates keep their order without `await`, and resolve when the glass shows them. A bad argument rejects with
 * `INVALID_ARGUMENT` and changes nothing. If the display fails, the update rejects, and the next one shows both.
 */
export class TextScreen {
  /** Cells in a row. */
  readonly columns: number;
  /** Rows on the glass. */
  readonly rows: number;
  readonly #display: CharacterDisplay;
  readonly #layout: Layout;
  readonly #resolver: Resolver;
  readonly #slots: Slots;
  readonly #cells: string[];
  #cursor: Cursor | null | undefined;

  /** The screen uses all of the display's glyph slots. It draws nothing yet, and never closes the display. */
  constructor(display: CharacterDisplay, options: TextScreenOptions = {}) {
    if (!display?.rom) {
      refuse(
        'The display',
        "a character display (await a driver's open; wrap a graphic one in textDisplay)",
        display,
      );
    }
    const { rom } = display;
    const mark = checkText('replacement', options.replacement ?? '?').normalize();
    if (mark !== '?' && rom.get(mark) === undefined)
      refuse('replacement', "a character of the display's ROM", mark);
    this.columns = display.columns;
    this.rows = display.rows;
    this.#display = display;
    this.#layout = withOptions({ rom }, options);
    this.#resolver = new Resolver(rom, mark);
    this.#slots = new Slots(display.glyphSlots);
    this.#cells = new Array<string>(this.columns * this.rows).fill(' ');
  }

  /** Replaces the whole screen. A string wraps; each string of an array is one row, cut at the edge. */
  show(text: string | readonly string[], options?: LayoutOptions): Promise<void> {
    return this.setRegion({}, text, options);
  }

  /** Replaces one row, counted from 0, and leaves the others. */
  setRow(row: number, text: string, options?: LayoutOptions): Promise<void> {
    return this.setRegion({ row: row ?? NaN, height: 1 }, text, options);
  }

  /** Replaces a rectangle as {@link show} does the screen, and leaves the rest. It must lie on the screen. */
  setRegion(region: Region, text: string | readonly string[], options?: LayoutOptions): Promise<void> {
    return attempt(() => {
      const { column, row, width, height } = checkRegion(
        region ?? refuse('region', 'an object', region),
        this,
      );
      layOut(text, width, height, this.#layoutWith(options)).forEach((cell, i) => {
        this.#cells[(row + Math.floor(i / width)) * this.columns + column + (i % width)] = cell;
      });
      return this.#draw();
    });
  }

  /** Blanks every cell, by writing spaces where there were none. */
  clear(): Promise<void> {
    return this.show('');
  }

  /** Shows the cursor, by default as an underline, and keeps it there through updates. `null` hides it. */
  setCursor(cursor: (Omit<Cursor, 'style'> & Partial<Pick<Cursor, 'style'>>) | null): Promise<void> {
    return attempt(() => {
      this.#cursor =
        cursor === null
          ? null
          : {
              column: checkInteger('cursor.column', cursor?.column, 0, this.columns - 1),
              row: checkInteger('cursor.row', cursor.row, 0, this.rows - 1),
              style: checkChoice('cursor.style', cursor.style ?? 'underline', ['underline', 'blink', 'both']),
            };
      return this.#draw();
    });
  }

  /**
   * Splits text into the cells that it takes on this screen, as one line. Use it in place of `length` and `slice`,
   * which miscount accents, emoji, escapes and custom glyphs.
   */
  cells(text: string): string[] {
    return toCells(text, this.#layout);
  }

  /** Pads or cuts one line to exactly `width` cells, for building columns. Draws nothing. */
  fit(text: string, width: number, options?: LayoutOptions): string {
    checkInteger('width', width, 0, MAX_WIDTH);
    return layOut(text, width, 1, this.#layoutWith(options)).join('');
  }

  /** The cells of the current content whose characters the ROM lacks, in reading order. */
  get substitutions(): Substitution[] {
    return this.#cells.flatMap((character, i) => {
      const resolution = this.#resolver.resolve(character);
      const { claim } = resolution;
      const { shown, kind } = claim && this.#slots.holds(claim) ? claim : resolution;
      return kind
        ? { column: i % this.columns, row: Math.floor(i / this.columns), character, shown, kind }
        : [];
    });
  }

  #layoutWith(options: LayoutOptions | undefined): Layout {
    return options ? withOptions(this.#layout, options) : this.#layout;
  }

  #draw(): Promise<void> {
    const { codes, glyphs } = this.#slots.assign(this.#cells.map((cell) => this.#resolver.resolve(cell)));
    return this.#display.draw({ codes, glyphs, cursor: this.#cursor });
  }
}
