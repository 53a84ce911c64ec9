import type { CharacterDisplay, GraphicDisplay } from '@lcm/core';
import { textDisplay } from '@lcm/graphics';
import { TextScreen } from '@lcm/text';
import { CELL_FONTS, type CellFont } from './content.js';
import type { Display } from './rig.js';

/** A display as painters use it. Its text screens last, as in an app, so that glyphs keep their slots. */
export class Surface {
  readonly #screens = new Map<CellFont | undefined, TextScreen>();

  constructor(readonly display: Display) {}

  get graphic(): GraphicDisplay {
    if ('width' in this.display) return this.display;
    throw new TypeError('A character module cannot draw a bitmap');
  }

  /** The screen of a character module, or of a graphic one in this font. */
  screen(font?: CellFont): TextScreen {
    const screen = this.#screens.get(font) ?? new TextScreen(this.#cells(font));
    this.#screens.set(font, screen);
    return screen;
  }

  #cells(font: CellFont = '6x10'): CharacterDisplay {
    return 'columns' in this.display ? this.display : textDisplay(this.display, { font: CELL_FONTS[font] });
  }
}
