import type { Area } from '../area.js';
import { NEWLINE, SPACE, TAB } from './encoding.js';

/** Rows of dots in a ROM character. */
export const GLYPH_ROWS = 16;
const TAB_COLUMNS = 4;

/** A character's width in bytes: 2 for full width, 1 for half. */
export const widthOf = (code: number) => (code > 0xff ? 2 : 1);

export interface Flow {
  readonly area: Area;
  readonly rowGap: number;
  /** Whether full-width characters start on even columns of the area. */
  readonly align: boolean;
  /**
   * A screen wraps between words and ends at the bottom. Other text flows as the chip's cursor does: it wraps at
   * any character, and goes from the bottom to the top.
   */
  readonly screen: boolean;
}

/** Gives each character its place, starting at `x`, `y`. Returns where the next one would go. */
export function layOut(
  codes: readonly number[],
  x: number,
  y: number,
  { area: [left, top, right, bottom], rowGap, align, screen }: Flow,
  place: (code: number, x: number, y: number) => void,
): { CPXR: number; CPYR: number } {
  let full = false;
  const newLine = () => {
    x = left;
    y += GLYPH_ROWS + rowGap;
    if (y + GLYPH_ROWS - 1 <= bottom) return;
    y = top;
    full = screen;
  };
  const put = (code: number) => {
    if (x + widthOf(code) - 1 > right) {
      if (screen && code === SPACE) return;
      newLine();
    }
    if (!full) place(code, x, y);
    x += widthOf(code);
  };
  const inWord = (i: number) => (codes[i] as number) > SPACE && (codes[i] as number) <= 0xff;

  for (let i = 0; i < codes.length && !full; i++) {
    const code = codes[i] as number;
    if (code === NEWLINE) newLine();
    else if (code === TAB) {
      do put(SPACE);
      while (x <= right && (x - left) % TAB_COLUMNS);
    } else {
      if (screen && inWord(i) && !inWord(i - 1)) {
        let length = 1;
        while (inWord(i + length)) length++;
        if (x + length - 1 > right && left + length - 1 <= right) newLine();
      }
      if (align && widthOf(code) > 1 && x <= right && (x - left) % 2) put(SPACE);
      put(code);
    }
  }
  if (x > right) newLine();
  return { CPXR: x, CPYR: y };
}
