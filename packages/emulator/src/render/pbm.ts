import { checkGlass, type Glass } from './glass.js';

/** The dots as a binary PBM file: one pixel a dot, 1 for a driven one, with no gaps between character cells. */
export function toPbm(glass: Glass): Uint8Array {
  checkGlass(glass);
  const { width, height, data } = glass.dots;
  const header = new TextEncoder().encode(`P4\n${width} ${height}\n`);
  const file = new Uint8Array(header.length + data.length);
  file.set(header);
  file.set(data, header.length);
  return file;
}
