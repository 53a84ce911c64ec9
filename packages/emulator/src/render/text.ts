import { type Glass, isDriven } from './glass.js';

/** The dots of one character cell, in reading order. */
function cellDots({ module, dots }: Glass, column: number, row: number): boolean[] {
  const height = dots.height / (module.characters?.rows ?? 1);
  return Array.from({ length: 5 * height }, (_, index) =>
    isDriven(dots, column * 5 + (index % 5), row * height + Math.floor(index / 5)),
  );
}

/**
 * A character module's rows as they appear, safe to print. A cell without a driven dot is a space, so a display
 * that is off is blank. A custom glyph or control character becomes a shade as dense as its dots.
 */
export function printableLines(glass: Glass): string[] {
  return (glass.lines ?? []).map((line, row) =>
    Array.from(line, (character, column) => {
      const dots = cellDots(glass, column, row);
      const density = dots.filter(Boolean).length / dots.length;
      if (density === 0) return ' ';
      if (!/[\p{C}\p{Zl}\p{Zp}\ufffd]/u.test(character)) return character;
      return density > 0.85 ? '█' : density > 0.55 ? '▓' : density > 0.25 ? '▒' : '░';
    }).join(''),
  );
}
