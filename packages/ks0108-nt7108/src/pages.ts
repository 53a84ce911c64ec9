// Between a bitmap's rows and the chips' RAM: chip after chip, page after page, one byte a column, bit 0 on top.
// The glass shows RAM row `startLine` at its top, and wraps.
import { CHIP_BYTES, COLUMNS, ROWS } from './instructions.js';

/** The RAM that shows a bitmap's bytes. */
export function toPages(rows: Uint8Array, startLine: number): Uint8Array {
  const ram = new Uint8Array(rows.length);
  const stride = rows.length / ROWS;
  for (let y = 0; y < ROWS; y++) {
    const line = (y + startLine) % ROWS;
    const bit = line & 7;
    for (let x = 0; x < stride; x++) {
      const dots = rows[y * stride + x] as number;
      const at = offset(x * 8, line);
      for (let i = 0; i < 8; i++) (ram[at + i] as number) |= ((dots >> (7 - i)) & 1) << bit;
    }
  }
  return ram;
}

/** The bitmap bytes that a RAM shows. */
export function toRows(ram: Uint8Array, startLine: number): Uint8Array {
  const stride = ram.length / ROWS;
  return ram.map((_, index) => {
    const line = (Math.floor(index / stride) + startLine) % ROWS;
    const at = offset((index % stride) * 8, line);
    let dots = 0;
    for (let i = 0; i < 8; i++) dots = (dots << 1) | (((ram[at + i] as number) >> (line & 7)) & 1);
    return dots;
  });
}

const offset = (x: number, line: number) =>
  Math.floor(x / COLUMNS) * CHIP_BYTES + (line >> 3) * COLUMNS + (x % COLUMNS);
