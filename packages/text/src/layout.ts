import { type CharacterRom, checkChoice, checkInteger } from '@lcm/core';
import { checkText } from './checks.js';
import { pushCells } from './kana.js';
import { isLineBreak, isVisible, tokenAt } from './tokens.js';

/** How text is placed in its space. */
export interface LayoutOptions {
  /** Where a long line breaks: between words (the default), at the edge, or not at all, losing the rest. */
  readonly wrap?: 'word' | 'character' | 'none';
  /** Where a short line stands. Default `left`. */
  readonly align?: 'left' | 'center' | 'right';
  /** Where the lines stand when they are fewer than the rows. Default `top`. */
  readonly verticalAlign?: 'top' | 'middle' | 'bottom';
  /** Ends text that had to be cut, such as `…`. Default: none. */
  readonly ellipsis?: string;
  /** Cells from one tab stop to the next. Default 4. */
  readonly tabSize?: number;
}

/** Checked options, with the ROM that decides what takes a cell. */
export interface Layout extends Required<LayoutOptions> {
  readonly rom: CharacterRom;
}

/** No row is longer than this many cells. */
export const MAX_WIDTH = 10_000;

/** Checks `options`, and takes what they leave out from `base`. */
export function withOptions(base: Pick<Layout, 'rom'> & LayoutOptions, options: LayoutOptions): Layout {
  const pick = <K extends keyof LayoutOptions>(key: K) => options[key] ?? base[key];
  return {
    rom: base.rom,
    wrap: checkChoice('wrap', pick('wrap') ?? 'word', ['word', 'character', 'none']),
    align: checkChoice('align', pick('align') ?? 'left', ['left', 'center', 'right']),
    verticalAlign: checkChoice('verticalAlign', pick('verticalAlign') ?? 'top', ['top', 'middle', 'bottom']),
    ellipsis: checkText('ellipsis', pick('ellipsis') ?? ''),
    tabSize: checkInteger('tabSize', pick('tabSize') ?? 4, 1, MAX_WIDTH),
  };
}

const LINE_BREAK = /[\n-\r\x85\u2028\u2029]/g;
// CRLF, the CRCRLF of a file converted twice, and the LFCR that serial displays are often sent.
const ONE_BREAK = /\r{0,2}\n(?:\r(?![\r\n]))?|./sy;

/** Reads a text's cells, no further than it is asked to. */
class Reader {
  readonly #text: string;
  readonly #layout: Layout;
  #index = 0;

  constructor(text: string, layout: Layout) {
    this.#text = checkText('The text', text);
    this.#layout = layout;
  }

  /** Appends cells until there are more than `width`, or the line ends. */
  fill(cells: string[], width: number): void {
    const { rom, tabSize } = this.#layout;
    while (cells.length <= width && this.#index < this.#text.length) {
      const token = tokenAt(this.#text, this.#index);
      if (isLineBreak(token)) return;
      this.#index += token.length;
      if (isVisible(token)) pushCells(cells, token, rom);
      else if (token === '\b') cells.pop();
      else if (token === '\t') while (cells.push(' ') % tabSize);
    }
  }

  /** Drops the spaces that come next, in `cells` and beyond. Returns whether the line goes on. */
  skipSpaces(cells: string[]): boolean {
    for (this.fill(cells, 0); cells[0] === ' '; this.fill(cells, 0)) cells.shift();
    return cells.length > 0;
  }

  /** Skips the rest of the line. Returns whether there is another; a final line break opens none. */
  nextLine(): boolean {
    LINE_BREAK.lastIndex = this.#index;
    if (!LINE_BREAK.test(this.#text)) return false;
    ONE_BREAK.lastIndex = LINE_BREAK.lastIndex - 1;
    ONE_BREAK.test(this.#text);
    this.#index = ONE_BREAK.lastIndex;
    return this.#index < this.#text.length;
  }

  /** Whether any later line has something to show. */
  hasMoreLines(): boolean {
    while (this.nextLine()) if (this.skipSpaces([])) return true;
    return false;
  }
}

/** The cells of a text as one line, with a space for each line break. Stops soon after `limit` cells. */
export function toCells(text: string, layout: Layout, limit = Infinity): string[] {
  const reader = new Reader(text, layout);
  const cells: string[] = [];
  do reader.fill(cells, limit);
  while (cells.length <= limit && reader.nextLine() && cells.push(' '));
  return cells;
}

function addEllipsis(line: string[], width: number, layout: Layout): void {
  const mark = toCells(layout.ellipsis, layout, width).slice(0, width);
  line.splice(width - mark.length, width, ...mark);
}

/** Where to end a row of more than `width` cells: at its last space that has a word before it, or at the edge. */
function wordEnd(cells: readonly string[], width: number): number {
  let end = cells.lastIndexOf(' ', width);
  while (end > 0 && cells[end - 1] === ' ') end--;
  if (end > 0) return end;
  // A kana keeps its voicing mark.
  return width > 1 && (cells[width] === 'ﾞ' || cells[width] === 'ﾟ') ? width - 1 : width;
}

/** Breaks a text into at most `height` lines of at most `width` cells. */
function breakLines(text: string, width: number, height: number, layout: Layout): string[][] {
  const { wrap, ellipsis } = layout;
  const reader = new Reader(text, layout);
  const lines: string[][] = [];
  let rest: string[] = [];
  do {
    reader.fill(rest, width);
    // The last row takes all that fits, since no word can move down from it.
    const last = lines.length === height - 1;
    const wraps = wrap !== 'none' && !last;
    const byWord = wraps && wrap === 'word' && rest.length > width;
    const line = rest.splice(0, byWord ? wordEnd(rest, width) : width);
    lines.push(line);
    if (byWord) reader.skipSpaces(rest);
    if (wraps) continue;
    if (ellipsis && (reader.skipSpaces(rest) || (last && reader.hasMoreLines())))
      addEllipsis(line, width, layout);
    rest = [];
  } while (lines.length < height && (rest.length > 0 || reader.nextLine()));
  return lines;
}

const SHARE_BEFORE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };

/** The `width` by `height` cells that show a text, row after row. Each string of an array is one row. */
export function layOut(
  text: string | readonly string[],
  width: number,
  height: number,
  layout: Layout,
): string[] {
  const lines = Array.isArray(text)
    ? Array.from(text.slice(0, height), (row) => breakLines(row, width, 1, layout).flat())
    : breakLines(text as string, width, height, layout);
  const cells = new Array<string>(width * height).fill(' ');
  const top = Math.floor((height - lines.length) * SHARE_BEFORE[layout.verticalAlign]);
  lines.forEach((line, y) => {
    let at = (top + y) * width + Math.floor((width - line.length) * SHARE_BEFORE[layout.align]);
    for (const cell of line) cells[at++] = cell;
  });
  return cells;
}
