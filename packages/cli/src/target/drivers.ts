import type { Bus } from '@lcm/core';
import type { ModuleInfo } from '@lcm/emulator/modules';
import { Hd44780 } from '@lcm/hd44780-st7066u';
import { Ist3602, RX2004B } from '@lcm/ist3602';
import { KS0108_128X64, KS0108_192X64, Ks0108, RG12864B } from '@lcm/ks0108-nt7108';
import { Z24064R } from '@lcm/ra8820';
import { Ra8820Text } from '@lcm/ra8820/text';
import type { ModuleOptions } from './options.js';

export type Display = Hd44780 | Ist3602 | Ks0108 | Ra8820Text;

/** The drivers' own presets, by the name of their export, so that the emulator's data does not check itself. */
const KS0108_PRESETS = { RG12864B, KS0108_128X64, KS0108_192X64 };

/** The name under which a driver exports the preset of a module. */
export const presetName = (module: ModuleInfo) => module.id.toUpperCase().replaceAll('-', '_');

/** Starts the module's driver, which then owns the bus. */
export function openDisplay(module: ModuleInfo, bus: Bus, options: ModuleOptions): Promise<Display> {
  const { rom, oscillatorKhz, charset } = options;
  switch (module.controller) {
    case 'hd44780':
      return Hd44780.open(bus, { columns: 0, rows: 0, ...module.characters, rom, oscillatorKhz });
    case 'ist3602':
      return Ist3602.open(bus, RX2004B);
    case 'ks0108':
      return Ks0108.open(bus, {
        ...KS0108_PRESETS[presetName(module) as keyof typeof KS0108_PRESETS],
        oscillatorKhz,
      });
    case 'ra8820':
      return Ra8820Text.open(bus, { ...Z24064R, encoding: charset });
  }
}
