import type { RowReader } from './pixels.js';

/** One direction of a picture: `source` pixels become `scaled` dots, of which `count` from `first` are wanted. */
export interface Axis {
  readonly source: number;
  readonly scaled: number;
  readonly first: number;
  readonly count: number;
}

/** The stretch of source pixels behind each wanted dot: all it covers when shrinking, else the nearest one. */
function stretches({ source, scaled, first, count }: Axis): [from: number, to: number][] {
  return Array.from({ length: count }, (_, i) => {
    const dot = first + i;
    if (scaled < source) return [(dot * source) / scaled, ((dot + 1) * source) / scaled];
    const nearest = Math.floor(((dot + 0.5) * source) / scaled);
    return [nearest, nearest + 1];
  });
}

/** The mean of a row from `from` to `to`. The pixels at the ends count by the part that is inside. */
function mean(row: Uint8Array, from: number, to: number): number {
  const first = Math.floor(from);
  const last = Math.ceil(to) - 1;
  let sum = 0;
  for (let x = first; x <= last; x++) sum += row[x] as number;
  const outside = (from - first) * (row[first] as number) + (last + 1 - to) * (row[last] as number);
  return (sum - outside) / (to - from);
}

/** Yields the ink level of each wanted row, from 0 to 255, in an array that is used again for the next. */
export function* resample(read: RowReader, across: Axis, down: Axis): Generator<Float32Array> {
  const columns = stretches(across);
  const pixels = new Uint8Array(across.source);
  const sums = new Float64Array(across.count);
  const levels = new Float32Array(across.count);
  let loaded = -1;
  for (const [from, to] of stretches(down)) {
    sums.fill(0);
    for (let y = Math.floor(from); y < to; y++) {
      if (y !== loaded) read(y, pixels);
      loaded = y;
      const weight = (Math.min(to, y + 1) - Math.max(from, y)) / (to - from);
      columns.forEach(([left, right], x) => {
        sums[x] = (sums[x] as number) + weight * mean(pixels, left, right);
      });
    }
    // Narrowing to single precision drops the rounding error, so that flat black stays exactly 255.
    levels.set(sums);
    yield levels;
  }
}
