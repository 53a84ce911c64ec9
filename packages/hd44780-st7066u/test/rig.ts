import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus } from '@lcm/bus-i2c';
import { VirtualModule } from '@lcm/emulator';
import { Hd44780 } from '@lcm/hd44780-st7066u';
import { expect } from 'vitest';

export const WIRINGS = [
  { wiring: 'gpio4' },
  { wiring: 'gpio8' },
  { wiring: 'pcf8574', i2cHz: 100_000 },
  { wiring: 'pcf8574', i2cHz: 400_000 },
  { wiring: 'mcp23008', i2cHz: 400_000 },
];

export const HEART = [0, 10, 31, 31, 14, 4, 0, 0];
export const ARROW = [4, 14, 21, 4, 4, 4, 4, 0];
export const BOX = [31, 17, 17, 17, 17, 17, 17, 31];

export function connect(lcd, { wiring = 'gpio4', i2cHz, read } = {}) {
  return lcd.address === undefined
    ? new GpioBus(lcd.gpio, { read })
    : new BackpackBus(lcd.i2c, { address: lcd.address, board: wiring, hz: i2cHz, read });
}

/** A virtual module with the real bus and driver on it. `driver` holds the driver's options. */
export async function rig(id = 'hd44780-16x2', { driver, read, ...module } = {}) {
  const lcd = new VirtualModule(id, { wiring: 'gpio4', trace: true, ...module });
  const { columns, rows } = lcd.module.characters;
  const display = await Hd44780.open(connect(lcd, { ...module, read }), { columns, rows, ...driver });
  /** What the controllers decode during `action`. */
  const during = async (action) => {
    const start = lcd.trace.length;
    await action();
    return lcd.trace.slice(start);
  };
  return {
    lcd,
    display,
    during,
    instructions: async (action) => (await during(action)).filter(({ rs }) => !rs).map(({ value }) => value),
    /** A frame from ASCII rows; `\x00` to `\x07` are slots. */
    frame: (lines, rest) => ({
      codes: Array.from({ length: columns * rows }, (_, cell) =>
        (lines[Math.floor(cell / columns)]?.[cell % columns] ?? ' ').charCodeAt(0),
      ),
      ...rest,
    }),
    /** The glass shows these rows, padded with blanks, and no rule was broken. */
    shows(...lines) {
      expect(lcd.violations).toEqual([]);
      expect(lcd.displayOn).toBe(true);
      expect(lcd.lines()).toEqual(Array.from({ length: rows }, (_, y) => (lines[y] ?? '').padEnd(columns)));
    },
  };
}

/** The rows of dots in one cell, in the form of a glyph. */
export function cellDots(lcd, column, row) {
  const { width, height, data } = lcd.dots();
  const cellHeight = height / lcd.module.characters.rows;
  return Array.from({ length: cellHeight }, (_, y) => {
    let bits = 0;
    for (let x = column * 5; x < column * 5 + 5; x++) {
      bits =
        bits * 2 + ((data[(row * cellHeight + y) * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1);
    }
    return bits;
  });
}

/** The cells of ROM characters that carry an underline, as `[column, row]`. */
export function underlined(lcd) {
  return lcd
    .codes()
    .flatMap((codes, row) =>
      codes.flatMap((code, column) =>
        code >= 0x20 && cellDots(lcd, column, row).at(-1) === 31 ? [[column, row]] : [],
      ),
    );
}

/** A seeded source of whole numbers below `limit`. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}
