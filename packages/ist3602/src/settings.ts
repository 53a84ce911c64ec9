import { checkBoolean, checkChoice, checkInteger, LcmError, refuse } from '@lcm/core';
import type { Ist3602Options } from './options.js';

/** The chip's registers that only change on request. */
export interface Settings {
  readonly bias: number;
  readonly booster: number;
  readonly regulatorRatio: number;
  /** The contrast codes of level 0 and level 1. */
  readonly contrastCodes: readonly [number, number];
  readonly powerLossDetection?: boolean;
  contrastCode: number;
  frameRateHz: number;
  startLine: number;
  inverse: boolean;
  allDots: boolean;
  asleep: boolean;
}

export const checkFrameRate = (hz: unknown) => checkInteger('the frame rate', hz, 30, 200);

/** The code for a contrast level from 0 to 1. */
export function contrastCode(level: number, [min, max]: Settings['contrastCodes']): number {
  if (typeof level === 'number' && level >= 0 && level <= 1) return Math.round(min + level * (max - min));
  return refuse('contrast', 'a number from 0 to 1', level);
}

function contrastCodes(volts: Ist3602Options['contrastVolts'], ratio: number): Settings['contrastCodes'] {
  // V0 = ratio * 2.1 * (393 + code) / 648
  const step = (ratio * 2.1) / 648;
  const min = Math.ceil(volts?.[0] / step - 393 - 1e-9);
  const max = Math.floor(volts?.[1] / step - 393 + 1e-9);
  if (min >= 0 && min <= max && max <= 255) return [min, max];
  const reach = `${(393 * step).toFixed(2)} to ${(648 * step).toFixed(2)} V`;
  throw new LcmError(
    'INVALID_ARGUMENT',
    `contrastVolts must be [min, max] within the ${reach} of regulatorRatio ${ratio}, got [${volts}]`,
  );
}

export function resolveSettings(options: Ist3602Options): Settings {
  const ratio = checkChoice('regulatorRatio', options.regulatorRatio, [2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5]);
  const codes = contrastCodes(options.contrastVolts, ratio);
  checkBoolean('powerLossDetection', options.powerLossDetection ?? false);
  return {
    bias: checkInteger('bias', options.bias, 4, 7),
    booster: checkInteger('booster', options.booster, 5, 8),
    regulatorRatio: ratio,
    contrastCodes: codes,
    powerLossDetection: options.powerLossDetection,
    contrastCode: contrastCode(options.contrast ?? 0.5, codes),
    frameRateHz: checkFrameRate(options.frameRateHz ?? 95),
    startLine: 0,
    inverse: false,
    allDots: false,
    asleep: false,
  };
}
