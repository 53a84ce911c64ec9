import { type BusTiming, checkChoice, checkInteger } from '@lcm/core';
import type { Hd44780Options } from './options.js';

/** Every time that the driver must respect, in nanoseconds. */
export interface Timing {
  readonly pins: BusTiming;
  readonly instructionNs: number;
  readonly dataNs: number;
  /** Clear Display and Return Home. */
  readonly clearNs: number;
  /** tADD: the address counter moves this long after the busy flag drops. */
  readonly counterNs: number;
  readonly timeoutNs: number;
  readonly busyFlag: boolean;
  readonly ws0010: boolean;
  readonly fontTable: number;
}

/** HD44780U: over 40 ms from the supply reaching 2.7 V to the first instruction. */
export const POWER_UP_NS = 41e6;

const PROFILES = {
  standard: { khz: 190, stretch: 1, minClearNs: 0 },
  slow: { khz: 100, stretch: 4, minClearNs: 0 },
  ws0010: { khz: 190, stretch: 1, minClearNs: 6.2e6 },
};

export function resolveTiming(options: Hd44780Options): Timing {
  const name = checkChoice('timing', options.timing ?? 'standard', ['standard', 'slow', 'ws0010']);
  const { khz, stretch, minClearNs } = PROFILES[name];
  const oscillatorKhz = checkInteger('oscillatorKhz', options.oscillatorKhz ?? khz, 10, 1000);
  const from270Khz = (ns: number) => Math.ceil((ns * 270) / oscillatorKhz);
  const ws0010 = name === 'ws0010';
  return {
    // The cycle is the ST7066U's; the rest cover the HD44780U at 2.7 V, which is slower in all else.
    pins: {
      cycleNs: 1200 * stretch,
      pulseNs: 460 * stretch,
      restNs: 0,
      addressSetupNs: 60 * stretch,
      dataSetupNs: 195 * stretch,
      holdNs: 20 * stretch,
      accessNs: 360 * stretch,
    },
    // The Winstar sheet's figures, which are the longer of the two sheets'.
    instructionNs: from270Khz(39e3),
    dataNs: from270Khz(43e3),
    clearNs: Math.max(from270Khz(1.53e6), minClearNs),
    counterNs: from270Khz(5.6e3),
    timeoutNs: checkInteger('busyTimeoutMs', options.busyTimeoutMs ?? 100, 1, 60e3) * 1e6,
    busyFlag: checkChoice('busyFlag', options.busyFlag ?? false, [true, false]),
    ws0010,
    fontTable: checkInteger(`fontTable (${name} timing)`, options.fontTable ?? 0, 0, ws0010 ? 3 : 0),
  };
}
