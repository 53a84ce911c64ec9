/** How greys become dots: by a plain cut, by an 8x8 Bayer pattern, or by error diffusion. */
export type Dither = 'threshold' | 'ordered' | 'floyd-steinberg';

export const DITHERS: readonly Dither[] = ['threshold', 'ordered', 'floyd-steinberg'];

/** Decides one row after another. Takes ink levels from 0 to 1, and calls `ink` for each column that gets a dot. */
type RowDitherer = (levels: Float32Array, y: number, ink: (x: number) => void) => void;

/** The rank, 0 to 63, of a place in the 8x8 Bayer matrix. */
function bayer(x: number, y: number): number {
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
  return rank;
}

function floydSteinberg(width: number): RowDitherer {
  // One spare place at each end takes the error that falls off the picture.
  let errors = new Float32Array(width + 2);
  let below = new Float32Array(width + 2);
  const add = (row: Float32Array, x: number, error: number) => {
    row[x + 1] = (row[x + 1] as number) + error;
  };
  return (levels, y, ink) => {
    // Rows alternate in direction, which keeps the dots from forming diagonal trails.
    const step = y % 2 === 0 ? 1 : -1;
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const level = levels[x] as number;
      const wanted = level + (errors[x + 1] as number);
      // Pure black and white never give way to a neighbour's error: line art and margins stay clean.
      const dot = level >= 1 || (level > 0 && wanted > 0.5);
      if (dot) ink(x);
      const error = (wanted - Number(dot)) / 16;
      add(errors, x + step, 7 * error);
      add(below, x - step, 3 * error);
      add(below, x, 5 * error);
      add(below, x + step, error);
    }
    [errors, below] = [below, errors.fill(0)];
  };
}

/** A ditherer for one picture. Under each, level 0 is always paper and level 1 always ink. */
export function ditherer(dither: Dither, width: number): RowDitherer {
  if (dither === 'floyd-steinberg') return floydSteinberg(width);
  return (levels, y, ink) => {
    levels.forEach((level, x) => {
      if (level > (dither === 'ordered' ? (bayer(x, y) + 0.5) / 64 : 0.5)) ink(x);
    });
  };
}
