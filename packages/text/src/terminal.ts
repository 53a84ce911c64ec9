import { isLineBreak, isVisible } from './tokens.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const CONTROL_SEQUENCE = /^(?:\x1b\[|\x9b)(\d{0,9})(?:;(\d{0,9}))?([A-HJKf])$/;

const clamp = (value: number, size: number) => Math.max(0, Math.min(value, size - 1));

/** The size of a {@link Terminal}, and how it turns text into cells. */
export interface TerminalSetup {
  readonly width: number;
  readonly height: number;
  readonly wrap: boolean;
  readonly cells: (grapheme: string) => string[];
  readonly tabSize: number;
}

/**
 * The grid behind a console. The pen may rest one step beyond the last column or row: the grid wraps and scrolls
 * only when there is something to put there, so a final line break wastes no row.
 */
export class Terminal {
  readonly #setup: TerminalSetup;
  #grid: string[][] = [];
  #column = 0;
  #row = 0;

  constructor(setup: TerminalSetup) {
    this.#setup = setup;
    this.#clear();
  }

  /** A copy that can be written to without changing this one. */
  clone(): Terminal {
    const copy = new Terminal(this.#setup);
    copy.#grid = this.#grid.map((row) => [...row]);
    copy.#column = this.#column;
    copy.#row = this.#row;
    return copy;
  }

  /** The text of each row. */
  lines(): string[] {
    return this.#grid.map((row) => row.join(''));
  }

  /** Acts on a grapheme, a control character or an escape sequence. */
  put(token: string): void {
    const { width, tabSize, cells } = this.#setup;
    if (token === '\r') this.#column = 0;
    else if (token === '\f' || token === '\x1bc') this.#clear();
    else if (isLineBreak(token)) this.#newLine();
    else if (token === '\b') this.#column = Math.max(0, this.#column - 1);
    else if (token === '\t')
      this.#column = Math.min(width, this.#column + tabSize - (this.#column % tabSize));
    else if (!isVisible(token)) this.#control(token);
    else for (const cell of token.length === 1 && token < '\x7f' ? token : cells(token)) this.#print(cell);
  }

  #blankRow(): string[] {
    return new Array<string>(this.#setup.width).fill(' ');
  }

  #clear(): void {
    this.#grid = Array.from({ length: this.#setup.height }, () => this.#blankRow());
    this.#column = 0;
    this.#row = 0;
  }

  /** The pen's row, scrolled into view. */
  #penRow(): string[] {
    let row = this.#grid[this.#row];
    if (!row) {
      row = this.#blankRow();
      this.#grid.shift();
      this.#row = this.#grid.push(row) - 1;
    }
    return row;
  }

  #newLine(): void {
    this.#penRow();
    this.#row++;
    this.#column = 0;
  }

  #print(cell: string): void {
    if (this.#column === this.#setup.width) {
      if (!this.#setup.wrap) return;
      this.#newLine();
    }
    this.#penRow()[this.#column++] = cell;
  }

  /** Moves the pen or erases, as ECMA-48 says. Colours and all other sequences do nothing. */
  #control(token: string): void {
    const [, first, second, action] = CONTROL_SEQUENCE.exec(token) ?? [];
    const count = Number(first) || 1;
    if (action === 'J' || action === 'K') this.#erase(Number(first), action === 'J');
    else if (action === 'A') this.#move(this.#column, this.#row - count);
    else if (action === 'B') this.#move(this.#column, this.#row + count);
    else if (action === 'C') this.#move(this.#column + count);
    else if (action === 'D') this.#move(this.#column - count);
    else if (action === 'E') this.#move(0, this.#row + count);
    else if (action === 'F') this.#move(0, this.#row - count);
    else if (action === 'G') this.#move(count - 1);
    else if (action) this.#move((Number(second) || 1) - 1, count - 1);
  }

  #move(column: number, row?: number): void {
    this.#column = clamp(column, this.#setup.width);
    if (row !== undefined) this.#row = clamp(row, this.#setup.height);
  }

  /** Mode 0 erases from the pen on, 1 up to the pen, and 2 everything; in its row, or on the whole screen. */
  #erase(mode: number, wholeScreen: boolean): void {
    if (mode > 2) return;
    this.#grid.forEach((row, y) => {
      if (y === this.#row)
        row.fill(' ', mode === 0 ? this.#column : 0, mode === 1 ? this.#column + 1 : row.length);
      else if (wholeScreen && mode !== (y < this.#row ? 0 : 1)) row.fill(' ');
    });
  }
}
