import type { FontGlyph } from '@lcm/core';

export const HEIGHT = 16;

/** The glyphs of one width, as the generator writes them. */
export interface GlyphTable {
  readonly width: 8 | 16;
  /** The characters, all from the Basic Multilingual Plane, in the order of `dots`. */
  readonly characters: string;
  /** Their bitmaps end to end, in base64. */
  readonly dots: string;
}

/** Decodes one glyph, leaving the rest of the table as it is. */
export function findGlyph({ width, characters, dots }: GlyphTable, character: string): FontGlyph | undefined {
  const index = characters.indexOf(character);
  if (index < 0) return undefined;
  const length = (width / 8) * HEIGHT;
  const start = index * length;
  // Four base64 digits hold three bytes, and a glyph may start at any of the three.
  const bytes = atob(dots.slice(Math.floor(start / 3) * 4, Math.ceil((start + length) / 3) * 4));
  const data = new Uint8Array(length).map((_, i) => bytes.charCodeAt((start % 3) + i));
  return { width, height: HEIGHT, data, left: 0, top: 0, advance: width };
}
