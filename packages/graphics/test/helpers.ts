import { LcmError } from '@lcm/core';
import { expect } from 'vitest';

/** A picture written as rows of `#` and `.`, with any indent. */
export const art = (text) => text.trim().split(/\s+/).join('\n');

export function bitmap(text) {
  const rows = art(text).split('\n');
  const width = rows[0].length;
  const bytes = rows.flatMap((row) =>
    row
      .match(/.{1,8}/g)
      .map((part) => Number.parseInt(part.padEnd(8, '.').replaceAll('#', '1').replaceAll('.', '0'), 2)),
  );
  return { width, height: rows.length, data: Uint8Array.from(bytes) };
}

/** The picture in which `isInk(x, y)` decides each dot. */
export const plot = (width, height, isInk) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (isInk(x, y) ? '#' : '.')).join(''),
  ).join('\n');

export const dot = ({ width, data }, x, y) =>
  Boolean((data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x % 8))) & 1);

export const show = (picture) => plot(picture.width, picture.height, (x, y) => dot(picture, x, y));

export const inkCount = (picture) => show(picture).split('#').length - 1;

export function expectPicture(picture, text) {
  expect(show(picture)).toBe(art(text));
}

export function expectRefusal(action, message, code = 'INVALID_ARGUMENT') {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(LcmError);
  expect(thrown).toMatchObject({ code, message: expect.stringMatching(message) });
}

/** A font from pictures. A glyph is its picture, or `{ picture, left, top, advance }`. */
export function makeFont(height, ascent, glyphs) {
  return {
    height,
    ascent,
    glyph(codePoint) {
      const entry = glyphs[String.fromCodePoint(codePoint)];
      if (!entry) return undefined;
      const { picture, ...place } = typeof entry === 'string' ? { picture: entry } : entry;
      const dots = bitmap(picture);
      return { ...dots, left: 0, top: 0, advance: dots.width + 1, ...place };
    },
  };
}

/** A graphic display that keeps what it is sent. */
export function fakeDisplay(width, height) {
  const frames = [];
  return {
    width,
    height,
    frames,
    async draw(picture) {
      frames.push({ width: picture.width, height: picture.height, data: picture.data.slice() });
    },
  };
}
