import { LcmError } from '@lcm/core';
import { expect } from 'vitest';
import { TextScreen } from '../src/index.js';

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCharCode(first + i));

export const ASCII = range(0x20, 0x7e).join('');
export const KATAKANA = range(0xff61, 0xff9f).join('');

/** A display in memory whose codes are code points. `lines()` shows a slot as `@`, and `picture()` as its dots. */
export function fakeDisplay({ columns = 10, rows = 2, glyphSlots = 8, rom = ASCII } = {}) {
  const known = new Set(rom);
  const display = {
    columns,
    rows,
    glyphSlots,
    rom: { get: (character) => (known.has(character) ? character.codePointAt(0) : undefined) },
    codes: new Array(columns * rows).fill(0x20),
    glyphs: [],
    cursor: null,
    draws: 0,
    failure: undefined,
    async draw(frame) {
      display.draws++;
      if (display.failure) throw new LcmError(display.failure, 'On purpose');
      display.codes = Array.from(frame.codes);
      frame.glyphs?.forEach((glyph, slot) => {
        if (glyph) display.glyphs[slot] = Array.from(glyph);
      });
      if (frame.cursor !== undefined) display.cursor = frame.cursor;
    },
    lines: () =>
      Array.from({ length: rows }, (_, y) =>
        display.codes
          .slice(y * columns, (y + 1) * columns)
          .map((code) => (code < glyphSlots ? '@' : String.fromCodePoint(code)))
          .join(''),
      ),
    /** Each cell's character, or its rows of dots. */
    picture: () =>
      display.codes.map((code) => (code < glyphSlots ? display.glyphs[code] : String.fromCodePoint(code))),
  };
  return display;
}

export function setUp(displayOptions = {}, screenOptions = {}) {
  const display = fakeDisplay(displayOptions);
  return { display, screen: new TextScreen(display, screenOptions) };
}

/** The rows that a text gives, without the spaces at their ends. */
export async function shown(text, layout = {}, displayOptions = {}) {
  const { display, screen } = setUp(displayOptions);
  await screen.show(text, layout);
  return display.lines().map((line) => line.trimEnd());
}

export const invalid = (message) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) });
