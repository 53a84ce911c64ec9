/** A glyph's dots as lines of `#` and `.`. */
export function art({ width, height, data }) {
  const dot = (x, y) => ((data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1 ? '#' : '.');
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => dot(x, y)).join(''),
  );
}
