import {
  type Bitmap,
  type CharacterDisplay,
  type CharacterFrame,
  checkChoice,
  copyBitmap,
  type GraphicDisplay,
  mergeFrames,
} from '@lcm/core';

/** What a screen saver must be able to do with the pictures of one kind of display. */
export interface Content<Picture> {
  /** A copy of all that the display holds once `next` is drawn over `shown`. */
  after(shown: Picture | undefined, next: Picture): Picture;
  same(a: Picture, b: Picture): boolean;
  blank(picture: Picture): Picture;
  /** The picture moved right and down, and round the edges. */
  scrolled(picture: Picture, step: number): Picture;
}

function sameValues(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Where the value at `position` comes from, after a move by `distance` round a ring of `size`. */
const source = (position: number, distance: number, size: number) =>
  (position + size - (distance % size)) % size;

export function characterContent({ columns, rows, rom }: CharacterDisplay): Content<CharacterFrame> {
  // A cursor that no frame has set could not be brought back, so it is left alone.
  const withCodes = (frame: CharacterFrame, code: (x: number, y: number) => number): CharacterFrame => ({
    codes: Array.from(frame.codes, (_, i) => code(i % columns, Math.floor(i / columns))),
    glyphs: frame.glyphs,
    cursor: frame.cursor && null,
  });
  return {
    after(shown, next) {
      checkChoice('frame.codes.length', next?.codes?.length, [columns * rows]);
      const copy = {
        codes: Array.from(next.codes),
        glyphs: Array.from(next.glyphs ?? [], (glyph) => (glyph ? Array.from(glyph) : undefined)),
        cursor: next.cursor && { ...next.cursor },
      };
      return shown ? mergeFrames(shown, copy) : copy;
    },
    same: (a, b) =>
      sameValues(a.codes, b.codes) &&
      (b.glyphs ?? []).every((glyph, slot) => sameValues(a.glyphs?.[slot], glyph)) &&
      (['column', 'row', 'style'] as const).every((key) => a.cursor?.[key] === b.cursor?.[key]),
    blank: (frame) => withCodes(frame, () => rom.get(' ') ?? 0x20),
    scrolled: (frame, step) =>
      withCodes(
        frame,
        (x, y) => frame.codes[source(y, step, rows) * columns + source(x, step, columns)] ?? 0x20,
      ),
  };
}

export function graphicContent(display: GraphicDisplay): Content<Bitmap> {
  const { width, height } = display;
  const stride = Math.ceil(width / 8);
  return {
    after: (_, next) => ({ width, height, data: copyBitmap(next, display) }),
    same: (a, b) => sameValues(a.data, b.data),
    blank: () => ({ width, height, data: new Uint8Array(stride * height) }),
    scrolled({ data }, step) {
      // Seven dots across, and four or five down by turns, so that stripes and checkerboards change too.
      const ink = (x: number, y: number) => {
        const from = source(x, step * 7, width);
        return (
          ((data[source(y, step * 4 + (step >> 1), height) * stride + (from >> 3)] ?? 0) >>
            (7 - (from & 7))) &
          1
        );
      };
      const moved = data.map((_, i) => {
        const left = (i % stride) * 8;
        let byte = 0;
        for (let x = left; x < left + 8; x++)
          byte = (byte << 1) | (x < width ? ink(x, Math.floor(i / stride)) : 0);
        return byte;
      });
      return { width, height, data: moved };
    },
  };
}
