import {
  type Bus,
  checkChoice,
  checkInteger,
  checkKeys,
  LcmError,
  type Protocol,
  type RepairOptions,
} from '@lcm/core';
import { busyNs, TIMING } from './instructions.js';
import { requireLine, requireReads } from './wiring.js';

/** Options of {@link Ks0108.open}: a preset, with anything else spread over it. */
export interface Ks0108Options extends RepairOptions {
  /**
   * For each of one to four chips, left to right, the levels of `CS1`, `CS2` and so on that select it. Each chip
   * drives 64 columns, so this also gives the width.
   */
  readonly chipSelects: readonly (readonly (0 | 1)[])[];
  /** The levels that select no chip, where there are such. The lines rest there between updates. */
  readonly idleSelects?: readonly (0 | 1)[];
  /**
   * The chips' clock, 50 to 400. Each is left alone for three clocks after an access. Default 250, which gives
   * 12 µs. Lower it if dots shift or go missing.
   */
  readonly oscillatorKhz?: number;
  /** How to wait for a chip: a fixed `delay` (default), or `poll` its status, which needs a bus that may read. */
  readonly busy?: 'delay' | 'poll';
  /** How long a polled chip may stay busy before the call rejects with `TIMEOUT`. Default 100. */
  readonly busyTimeoutMs?: number;
}

/** Checked options. */
export interface Setup {
  readonly protocol: Protocol;
  readonly busyNs: number;
  readonly poll: boolean;
}

/** Refuses options that are malformed, or that the wiring cannot carry. */
export function checkOptions(bus: Bus, options: Ks0108Options): Setup {
  const {
    chipSelects,
    idleSelects,
    oscillatorKhz = 250,
    busy = 'delay',
    busyTimeoutMs = 100,
  } = options ?? {};
  if (!Array.isArray(chipSelects)) {
    throw new LcmError('INVALID_ARGUMENT', 'chipSelects is missing; pass a preset such as RG12864B');
  }
  checkKeys('options', options, [
    'chipSelects',
    'idleSelects',
    'oscillatorKhz',
    'busy',
    'busyTimeoutMs',
    'repairEveryMs',
    'onError',
  ]);
  checkInteger('the number of chips in chipSelects', chipSelects.length, 1, 4);
  const lines = checkInteger('the number of levels for a chip', chipSelects[0]?.length, 0, 4);
  const seen = new Set<string>();
  const copyLevels = (levels: readonly unknown[]) => {
    checkChoice('the number of levels in each row of chipSelects and in idleSelects', levels?.length, [
      lines,
    ]);
    const copy = Array.from(levels, (level) => checkChoice('a select level', level, [0, 1]));
    if (seen.has(`${copy}`)) {
      throw new LcmError(
        'INVALID_ARGUMENT',
        `The levels [${copy}] occur twice in chipSelects and idleSelects`,
      );
    }
    seen.add(`${copy}`);
    return copy;
  };
  const setup = {
    protocol: {
      timing: TIMING,
      chips: Array.from(chipSelects, (levels) => ({ levels: copyLevels(levels) })),
      idle: idleSelects && copyLevels(idleSelects),
      timeoutNs: checkInteger('busyTimeoutMs', busyTimeoutMs, 1, 60_000) * 1e6,
    },
    busyNs: busyNs(checkInteger('oscillatorKhz', oscillatorKhz, 50, 400)),
    poll: checkChoice('busy', busy, ['delay', 'poll']) === 'poll',
  };

  if (bus.width !== 8) throw new LcmError('UNSUPPORTED', 'A KS0108 needs all eight data lines, DB0 to DB7');
  requireLine(bus, 'E', 'A KS0108');
  for (let line = 1; line <= lines; line++) requireLine(bus, `CS${line}`, 'This module');
  // A select that no table drives stays low, which on most modules keeps a chip listening to its neighbours.
  const spare = bus.signals.find((signal) => /^CS/.test(signal) && Number(signal[2]) > lines);
  if (spare) {
    throw new LcmError(
      'INVALID_ARGUMENT',
      `The bus has a ${spare} line, but chipSelects has no level for it; check the preset and the pins`,
    );
  }
  if (setup.poll) requireReads(bus, "busy: 'poll'");
  return setup;
}
