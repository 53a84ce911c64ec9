import type { ModuleInfo } from '../modules.js';
import type { Chip, ChipContext } from './chip.js';
import { Hd44780Module, type Hd44780Options } from './hd44780/module.js';
import { Ist3602Module } from './ist3602/module.js';
import { Ks0108Module } from './ks0108/module.js';
import { Ra8820Module } from './ra8820/module.js';

export { fitModule } from './fit-module.js';

/** The options that describe a module's controller. Each applies only to the chips that it names. */
export interface ChipOptions extends Hd44780Options {
  /**
   * The controller's oscillator in kHz. HD44780 default: 190, the slowest allowed, or 270 for a capture. KS0108
   * default: 250, at which it is busy for 12 µs.
   */
  readonly oscillatorKhz?: number;
  /**
   * KS0108: for each of one to four chips from left to right, the levels of `CS1`, `CS2` and so on that select it.
   * The glass is 64 dots wide for each. Default: the module's own table.
   */
  readonly chipSelects?: readonly (readonly (0 | 1)[])[];
  /** RA8820: another of the 16 panel sizes in the Z24064R sheet, in dots, from 128x32 to 320x240. */
  readonly panel?: { readonly width: number; readonly height: number };
  /** RA8820: the bus that it is strapped for. `6800` has `RW` and `E` in place of `WR` and `RD`. Default `8080`. */
  readonly mpu?: '8080' | '6800';
}

/** Builds the model of a module's controller. `module` has been through `fitModule`. */
export function createChip(module: ModuleInfo, options: ChipOptions, context: ChipContext): Chip {
  switch (module.controller) {
    case 'hd44780':
      return new Hd44780Module(module, options, context);
    case 'ist3602':
      return new Ist3602Module(context);
    case 'ks0108':
      return new Ks0108Module(module.chipSelects ?? [[]], options.oscillatorKhz, context);
    case 'ra8820':
      return new Ra8820Module(module, options.mpu, context);
  }
}
