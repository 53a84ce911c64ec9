import type { Pins } from '@lcm/bus-gpio/linux';
import type { Bus } from '@lcm/core';
import type { ModuleInfo } from '@lcm/emulator/modules';
import type { Substitution } from '@lcm/text';
import { note, type Terminal } from '../terminal.js';
import type { I2cTarget, Wiring } from '../values.js';

/** The options that describe a module and its connection. */
export interface ModuleOptions {
  readonly module: string;
  readonly wiring?: Wiring;
  readonly rom?: 'a00' | 'a02' | '0b' | 'cyrillic';
  readonly oscillatorKhz?: number;
  readonly charset?: 'big5' | 'gb';
  readonly snapshot?: string;
}

/** The options of every command that draws. */
export interface TargetOptions extends ModuleOptions {
  readonly i2c?: I2cTarget;
  readonly gpio?: Pins;
  readonly i2cHz?: number;
  readonly record?: string;
}

/** Where a command draws: a real module or a virtual one. */
export interface Target {
  readonly bus: Bus;
  /** Shows the glass in the terminal, where the module is virtual. `substitutions` name its custom glyphs. */
  present(substitutions?: readonly Substitution[]): Promise<void>;
  /** Prints a line below the picture. */
  say(text: string): void;
  /** Saves what was asked for, once the bus is closed. */
  finish(): Promise<void>;
}

export const isReal = ({ i2c, gpio }: Pick<TargetOptions, 'i2c' | 'gpio'>) => !!(i2c || gpio);

const CHIP_OPTIONS = [
  ['rom', '--rom', ['hd44780']],
  ['oscillatorKhz', '--oscillator-khz', ['hd44780', 'ks0108']],
  ['charset', '--charset', ['ra8820']],
] as const;

/** Drops the options that mean nothing to this module's chip, and says so. */
export function forChip<T extends ModuleOptions>(module: ModuleInfo, options: T, terminal: Terminal): T {
  let kept = options;
  for (const [key, flag, controllers] of CHIP_OPTIONS) {
    if (options[key] === undefined || controllers.some((name) => name === module.controller)) continue;
    note(terminal, `${flag} does not apply to the ${module.chip}, and is ignored`);
    kept = { ...kept, [key]: undefined };
  }
  return kept;
}
