// The chip as the RG12864B sheet describes it: section 6 (instructions) and section 7 (timing).
import type { BusTiming } from '@lcm/core';

/** Columns that one chip drives. */
export const COLUMNS = 64;
/** Rows of dots. */
export const ROWS = 64;
/** A page is eight rows, one byte a column. */
export const PAGES = 8;
/** Bytes of RAM in one chip. */
export const CHIP_BYTES = COLUMNS * PAGES;

export const displayOnOff = (on: boolean) => (on ? 0x3f : 0x3e);
export const setAddress = (column: number) => 0x40 | column;
export const setPage = (page: number) => 0xb8 | page;
export const displayStartLine = (line: number) => 0xc0 | line;

export const STATUS_BUSY = 0x80;
export const STATUS_OFF = 0x20;
export const STATUS_RESET = 0x10;

export const TIMING: BusTiming = {
  cycleNs: 1000,
  pulseNs: 450,
  restNs: 450,
  addressSetupNs: 140,
  dataSetupNs: 200,
  holdNs: 20,
  accessNs: 320,
};

/** A chip is busy for up to three clocks after `E` falls (Samsung KS0108B datasheet, page 12). */
export const busyNs = (oscillatorKhz: number) => Math.ceil(3e6 / oscillatorKhz);

/** Reset needs 1 µs low. The rest is margin for a line that falls or rises slowly. */
export const RESET_HOLD_NS = 1e6;
export const RESET_WAIT_NS = 10e6;
