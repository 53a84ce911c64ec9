import { LcmError } from '@lcm/core';
import type { ModuleInfo } from '../modules.js';
import type { Chip, ChipContext } from './chip.js';
import { Hd44780Module, type Hd44780Options } from './hd44780/module.js';

/** The options that describe a module's controller. Each applies only to the chips that it names. */
export interface ChipOptions extends Hd44780Options {
  /** The controller's oscillator in kHz. HD44780 default: 190, the slowest allowed, or 270 for a capture. */
  readonly oscillatorKhz?: number;
}

/** Builds the model of a module's controller. */
export function createChip(module: ModuleInfo, options: ChipOptions, context: ChipContext): Chip {
  switch (module.controller) {
    case 'hd44780':
      return new Hd44780Module(module, options, context);
    default:
      throw new LcmError('UNSUPPORTED', `There is no model of the ${module.controller}`);
  }
}
