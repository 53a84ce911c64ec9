import { type Font, type FontGlyph, LcmError, refuse } from '@lcm/core';

/** Fonts in order of preference. */
export type FontChain = readonly [Font, ...Font[]];

/** A glyph, and the font whose baseline it stands on. */
export interface Letter {
  readonly glyph: FontGlyph;
  readonly font: Font;
}

const MAX_FONT_HEIGHT = 1024;

/** Checks a `font` option. */
export function fontChain(font: Font | readonly Font[]): FontChain {
  const fonts: readonly Font[] = Array.isArray(font) ? font : [font];
  const expected = "a font, such as font6x10 from '@lcm/fonts/6x10', or a list of fonts";
  if (fonts.length === 0) refuse('font', expected, font);
  for (const each of fonts) {
    const valid = typeof each?.glyph === 'function' && Number.isInteger(each.ascent);
    if (!valid || !Number.isInteger(each.height) || each.height < 1) refuse('font', expected, each);
    if (each.height > MAX_FONT_HEIGHT) {
      throw new LcmError(
        'TOO_LARGE',
        `The font is ${each.height} dots high; the limit is ${MAX_FONT_HEIGHT}`,
      );
    }
  }
  return fonts as FontChain;
}

/** The letter of the first font that has this code point. */
export function findLetter(fonts: FontChain, codePoint: number): Letter | undefined {
  for (const font of fonts) {
    const glyph = font.glyph(codePoint);
    if (glyph) return { glyph, font };
  }
  return undefined;
}

const LOOK_ALIKES: readonly [characters: string, standIn: string][] = [
  ['‘’‚‛′ʼ', "'"],
  ['“”„‟″', '"'],
  ['‐‑‒–—―−', '-'],
  ['⁄∕', '/'],
  ['×', 'x'],
  ['•', '*'],
  ['\u03bc', '\u00b5'],
  ['\u03a9', '\u2126'],
];

const MARKS = /\p{M}/gu;

function findAll(fonts: FontChain, text: string): Letter[] | undefined {
  const letters: Letter[] = [];
  for (const character of text) {
    const standIn = LOOK_ALIKES.find(([characters]) => characters.includes(character))?.[1] ?? character;
    const letter =
      findLetter(fonts, character.codePointAt(0) as number) ?? findLetter(fonts, standIn.charCodeAt(0));
    if (!letter) return undefined;
    letters.push(letter);
  }
  return letters.length > 0 ? letters : undefined;
}

/** A hollow box, for fonts that have neither U+FFFD nor a question mark. */
function hollowBox(font: Font): Letter {
  const height = Math.min(Math.max(font.ascent, 1), font.height);
  const data = new Uint8Array(height).fill(0b1001_0000);
  data[0] = data[height - 1] = 0b1111_0000;
  return { font, glyph: { width: 4, height, data, left: 0, top: 0, advance: 5 } };
}

/** What to show for a character that no font has: a look-alike, its plain letters, or a replacement mark. */
export function substitute(fonts: FontChain, character: string): Letter[] {
  return (
    findAll(fonts, character) ??
    findAll(fonts, character.normalize('NFKC')) ??
    findAll(fonts, character.normalize('NFKD').replace(MARKS, '')) ??
    findAll([fonts[0]], '\ufffd') ??
    findAll(fonts, '?') ?? [hollowBox(fonts[0])]
  );
}

/** A combining mark, placed over the letter that the pen has just passed. */
export function overstrike({ glyph, font }: Letter, base: Letter): Letter {
  // Fixed fonts give a mark a whole cell, to be struck over the letter's; others already reach back.
  if (glyph.advance === 0) return { glyph, font };
  const { width, height, data, top } = glyph;
  const left = glyph.left - ((base.glyph.advance + glyph.advance) >> 1);
  return { font, glyph: { width, height, data, top, left, advance: 0 } };
}
