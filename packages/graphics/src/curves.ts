import type { Brush } from './raster.js';

/**
 * Four quarters of an ellipse whose centres are the corners of a rectangle, edges included. With no radius it
 * is that rectangle, and with all four centres in one place an ellipse.
 */
export interface Oval {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  readonly radiusX: number;
  readonly radiusY: number;
}

type Spans = Pick<Brush, 'clip' | 'span'>;

// A dot is inside if its centre is within the radius plus this margin. A half would make radius 1 a square.
const MARGIN = 0.4;

/** How far row `y` reaches past the centres on each side. */
function reach({ y0, y1, radiusX, radiusY }: Oval, y: number): number {
  const distance = Math.max(y0 - y, y - y1, 0);
  if (distance > radiusY) return -Infinity;
  if (distance === 0) return radiusX;
  const b = radiusY + MARGIN;
  return Math.floor((radiusX + MARGIN) * Math.sqrt(((b - distance) / b) * (1 + distance / b)));
}

/** Paints each dot once. The outline is the dots of the filled shape that have a side on the outside. */
export function paintOval(brush: Spans, oval: Oval, fill: boolean): void {
  const { x0, x1, y0, y1, radiusY } = oval;
  const last = Math.min(brush.clip.bottom - 1, y1 + radiusY);
  for (let y = Math.max(brush.clip.top, y0 - radiusY); y <= last; y++) {
    const outer = reach(oval, y);
    const inner = fill ? -Infinity : Math.min(outer - 1, reach(oval, y - 1), reach(oval, y + 1));
    if (x0 - inner > x1 + inner) {
      brush.span(y, x0 - outer, x1 + outer);
    } else {
      brush.span(y, x0 - outer, x0 - inner - 1);
      brush.span(y, x1 + inner + 1, x1 + outer);
    }
  }
}

const turn = (degrees: number) => ((degrees % 360) + 360) % 360;

// Keeps the dots that lie exactly on an end of an arc, whichever way atan2 rounds.
const SLACK = 1e-11;

/** Narrows a brush to the wedge from `start` clockwise to `end`, in degrees, around a centre. */
export function wedge(brush: Brush, centreX: number, centreY: number, start: number, end: number): Spans {
  const { clip } = brush;
  const sweep = turn(turn(end) - turn(start));
  if (Math.abs(end - start) >= 360) return brush;
  const first = turn(start) - SLACK;
  return {
    clip,
    span(y, from, to) {
      if (sweep === 0) return;
      for (let x = Math.max(from, clip.left); x <= Math.min(to, clip.right - 1); x++) {
        const angle = (Math.atan2(y - centreY, x - centreX) * 180) / Math.PI;
        if (turn(angle - first) <= sweep + 2 * SLACK || (x === centreX && y === centreY)) brush.span(y, x, x);
      }
    },
  };
}
