import type { Bitmap } from '@lcm/core';
import { strideOf } from './checks.js';

/** What drawing does to the dots it covers: turns them to ink, to paper, or to the opposite. */
export type Mode = 'set' | 'clear' | 'invert';

export const MODES: readonly Mode[] = ['set', 'clear', 'invert'];

/** The dots from `left` and `top` up to, but not including, `right` and `bottom`. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** The part of `box` inside a rectangle. Its edges never leave `box`, so they stay small numbers. */
export function intersect(box: Box, x: number, y: number, width: number, height: number): Box {
  const left = Math.min(Math.max(box.left, x), box.right) | 0;
  const top = Math.min(Math.max(box.top, y), box.bottom) | 0;
  return {
    left,
    top,
    right: Math.max(Math.min(box.right, x + width), left) | 0,
    bottom: Math.max(Math.min(box.bottom, y + height), top) | 0,
  };
}

/** Whether a dot that lies inside `bitmap` is ink. */
export function isInk({ width, data }: Bitmap, x: number, y: number): boolean {
  return ((data[y * strideOf(width) + (x >> 3)] as number) & (0x80 >> (x & 7))) !== 0;
}

/** Writes dots into a bitmap in one mode, and never outside `clip`. All drawing ends here. */
export class Brush {
  readonly clip: Box;
  readonly #data: Uint8Array;
  readonly #stride: number;
  readonly #mode: Mode;

  constructor(target: Bitmap, clip: Box, mode: Mode) {
    this.clip = clip;
    this.#data = target.data;
    this.#stride = strideOf(target.width);
    this.#mode = mode;
  }

  /** Paints row `y` from `first` to `last`, both included. */
  span(y: number, first: number, last: number): void {
    const { clip } = this;
    const from = Math.max(first, clip.left);
    const to = Math.min(last, clip.right - 1);
    if (!(from <= to && y >= clip.top && y < clip.bottom)) return;
    const row = y * this.#stride;
    const end = row + (to >> 3);
    let bits = 0xff >> (from & 7);
    for (let index = row + (from >> 3); index < end; index++) {
      this.#paint(index, bits);
      bits = 0xff;
    }
    this.#paint(end, bits & (0xff80 >> (to & 7)));
  }

  /** Paints a rectangle. */
  fill(x: number, y: number, width: number, height: number): void {
    const { left, top, right, bottom } = intersect(this.clip, x, y, width, height);
    for (let row = top; row < bottom; row++) this.span(row, left, right - 1);
  }

  /** Paints the ink of `source`, with its corner at `x`, `y` and each dot enlarged `scale` times. */
  stamp(source: Bitmap, x: number, y: number, scale = 1): void {
    const { clip } = this;
    const left = Math.max(clip.left, x);
    const top = Math.max(clip.top, y);
    const right = Math.min(clip.right, x + source.width * scale);
    const bottom = Math.min(clip.bottom, y + source.height * scale);
    if (!(left < right && top < bottom)) return;
    if (scale === 1) {
      this.#stampBytes(source, x | 0, y | 0, left | 0, top | 0, right | 0, bottom | 0);
      return;
    }
    for (let row = top; row < bottom; row++) {
      const sourceY = Math.floor((row - y) / scale);
      for (let sourceX = Math.floor((left - x) / scale); x + sourceX * scale < right; sourceX++) {
        const first = x + sourceX * scale;
        if (isInk(source, sourceX, sourceY)) this.span(row, first, first + scale - 1);
      }
    }
  }

  // Goes down one column of source bytes at a time, so the masks are worked out once for a whole glyph.
  #stampBytes(
    source: Bitmap,
    x: number,
    y: number,
    left: number,
    top: number,
    right: number,
    bottom: number,
  ) {
    const { data } = source;
    const sourceStride = strideOf(source.width);
    const stride = this.#stride;
    const shift = x & 7;
    for (let column = (left - x) >> 3; x + column * 8 < right; column++) {
      const start = x + column * 8;
      const mask = (0xff >> Math.max(left - start, 0)) & (0xff00 >> Math.min(right - start, 8));
      let from = (top - y) * sourceStride + column;
      let to = top * stride + (start >> 3);
      for (let row = top; row < bottom; row++, from += sourceStride, to += stride) {
        const bits = ((data[from] as number) & mask) << (8 - shift);
        if (bits > 0xff) this.#paint(to, bits >> 8);
        if (bits & 0xff) this.#paint(to + 1, bits);
      }
    }
  }

  #paint(index: number, bits: number): void {
    const data = this.#data;
    const old = data[index] as number;
    data[index] = this.#mode === 'set' ? old | bits : this.#mode === 'clear' ? old & ~bits : old ^ bits;
  }
}
