import type { Bitmap } from '@lcm/core';
import { font5x8 } from '@lcm/fonts/5x8';
import { font6x10 } from '@lcm/fonts/6x10';
import { font8x13 } from '@lcm/fonts/8x13';
import { font10x20 } from '@lcm/fonts/10x20';
import type { Dither, Pixels } from '@lcm/graphics';

/** Stands in a text for the glyph that the user drew. */
export const GLYPH_MARK = '{glyph}';

/** The fonts that make a grid of cells on a graphic module, and so can show a custom glyph. */
export const CELL_FONTS = { '5x8': font5x8, '6x10': font6x10, '8x13': font8x13, '10x20': font10x20 };

export type CellFont = keyof typeof CELL_FONTS;
export type FontName = CellFont | 'cjk' | 'rom';

export const isCellFont = (font: FontName): font is CellFont => font in CELL_FONTS;

export interface TextContent {
  readonly text: string;
  /** Used on graphic modules only. */
  readonly font: FontName;
  /** Eight rows of five dots, bit 4 leftmost. */
  readonly glyph: readonly number[];
}

export interface PictureContent {
  readonly image: Pixels | Bitmap;
  readonly dither: Dither;
  readonly invert: boolean;
}

/** What the user wants on the glass. A picture, while there is one, takes the place of the text. */
export interface Content extends TextContent {
  readonly picture?: PictureContent;
}
