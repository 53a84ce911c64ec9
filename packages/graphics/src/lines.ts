import type { Brush } from './raster.js';

/** A dot's column and row. */
export type Point = readonly [x: number, y: number];

/**
 * Follows the line from (a0, b0) to (a1, b1), where a0 < a1, over each whole `a` from `from` to `to`, giving
 * the nearest whole `b`; a tie goes to the larger. This is Bresenham's walk, entered part-way: the one product
 * that may not fit a double is done exactly, so the dots do not depend on where the clip begins.
 */
function walk(
  [a0, b0]: Point,
  [a1, b1]: Point,
  from: number,
  to: number,
  visit: (a: number, b: number) => void,
): void {
  if (from > to) return;
  const run = BigInt(a1) - BigInt(a0);
  const rise = BigInt(b1) - BigInt(b0);
  const [offset, rest] = divide((BigInt(from) - BigInt(a0)) * rise + run / 2n, run);
  const [wholeStep, restStep] = divide(rise, run).map(Number) as [number, number];
  const period = Number(run);
  let b = Number(BigInt(b0) + offset);
  let error = Number(rest);
  for (let a = from; a <= to; a++) {
    visit(a, b);
    b += wholeStep;
    error += restStep;
    if (error >= period) {
      error -= period;
      b++;
    }
  }
}

/** The floor of a quotient, and what remains, for a positive divisor. */
function divide(dividend: bigint, divisor: bigint): [bigint, bigint] {
  const rest = ((dividend % divisor) + divisor) % divisor;
  return [(dividend - rest) / divisor, rest];
}

const flip = ([x, y]: Point): Point => [y, x];

/** Paints a line with both its ends. It has the same dots in either direction. */
export function paintLine(brush: Brush, start: Point, end: Point): void {
  const { left, top, right, bottom } = brush.clip;
  const [x0, y0] = start;
  const [x1, y1] = end;
  if (y0 === y1) {
    brush.span(y0, Math.min(x0, x1), Math.max(x0, x1));
  } else if (Math.abs(x1 - x0) >= Math.abs(y1 - y0)) {
    const [p, q] = x0 < x1 ? [start, end] : [end, start];
    walk(p, q, Math.max(p[0], left), Math.min(q[0], right - 1), (x, y) => brush.span(y, x, x));
  } else {
    const [p, q] = y0 < y1 ? [start, end] : [end, start];
    walk(flip(p), flip(q), Math.max(p[1], top), Math.min(q[1], bottom - 1), (y, x) => brush.span(y, x, x));
  }
}

/** Paints lines from each point to the next. Dots where they meet are painted more than once. */
export function paintPath(brush: Brush, points: readonly Point[]): void {
  points.forEach((point, i) => {
    paintLine(brush, points[i - 1] ?? point, point);
  });
}

/** Paints what a closed path winds around. The dots on its edges are left to {@link paintPath}. */
export function paintInterior(brush: Brush, points: readonly Point[]): void {
  const { top, bottom } = brush.clip;
  const rows: [x: number, turn: number][][] = [];
  points.forEach((end, i) => {
    const start = points[i - 1] ?? end;
    const turn = Math.sign(end[1] - start[1]);
    if (turn === 0) return;
    const [p, q] = turn > 0 ? [start, end] : [end, start];
    walk(flip(p), flip(q), Math.max(p[1], top), Math.min(q[1], bottom) - 1, (y, x) => {
      const crossings = rows[y - top] ?? [];
      rows[y - top] = crossings;
      crossings.push([x, turn]);
    });
  });
  rows.forEach((crossings, row) => {
    let winding = 0;
    let previous = 0;
    for (const [x, turn] of crossings.sort((a, b) => a[0] - b[0])) {
      if (winding !== 0) brush.span(top + row, previous, x);
      winding += turn;
      previous = x;
    }
  });
}
