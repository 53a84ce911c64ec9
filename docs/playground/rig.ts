import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import type { Bus, RepairOptions } from '@lcm/core';
import { VirtualModule, type VirtualModuleOptions } from '@lcm/emulator';
import type { ModuleInfo } from '@lcm/emulator/modules';
import { Hd44780, RC0802A1, WINSTAR_20X4 } from '@lcm/hd44780-st7066u';
import { Ist3602, RX2004B } from '@lcm/ist3602';
import { KS0108_128X64, KS0108_192X64, Ks0108, RG12864B } from '@lcm/ks0108-nt7108';
import { Z24064R } from '@lcm/ra8820';
import { Ra8820Text } from '@lcm/ra8820/text';

export type Display = Hd44780 | Ist3602 | Ks0108 | Ra8820Text;
export type Wiring = 'gpio4' | 'gpio8' | 'i2c' | 'pcf8574' | 'mcp23008' | 'mcp23017';
export type Rom = 'a00' | 'a02' | '0b' | 'cyrillic';

/** A module and how it is connected. Only an HD44780 has a choice of ROM. */
export interface Hardware {
  readonly module: ModuleInfo;
  readonly wiring: Wiring;
  readonly rom: Rom;
}

/** A virtual module, and the real driver on a real bus in front of it. */
export interface Rig {
  readonly lcd: VirtualModule;
  readonly display: Display;
}

const HD44780_PRESETS = new Map(Object.entries({ RC0802A1, WINSTAR_20X4 }));
const KS0108_PRESETS = new Map(Object.entries({ RG12864B, KS0108_128X64, KS0108_192X64 }));

/** The name under which a driver exports the preset of a module. */
export const presetName = (module: ModuleInfo) => module.id.toUpperCase().replaceAll('-', '_');

/** The ways to connect a module, the most usual first. */
export function wiringsOf({ controller, pins }: ModuleInfo): [Wiring, ...Wiring[]] {
  if (controller === 'ist3602') return ['i2c'];
  if (controller !== 'hd44780') return ['gpio8'];
  // The listed backpacks have no second enable.
  if (pins.some(({ signal }) => signal === 'E2')) return ['gpio4'];
  return ['pcf8574', 'mcp23008', 'mcp23017', 'gpio4', 'gpio8'];
}

function busFor(lcd: VirtualModule, wiring: Wiring): Bus {
  if (wiring === 'i2c') return new NativeI2cBus(lcd.i2c, { lines: lcd.gpio });
  if (wiring === 'gpio4' || wiring === 'gpio8') return new GpioBus(lcd.gpio);
  return new BackpackBus(lcd.i2c, { board: wiring });
}

function openDisplay(bus: Bus, { module, rom }: Hardware, repair: RepairOptions): Promise<Display> {
  switch (module.controller) {
    case 'hd44780': {
      const panel = HD44780_PRESETS.get(presetName(module)) ?? module.characters;
      return Hd44780.open(bus, { columns: 0, rows: 0, ...panel, rom, ...repair });
    }
    case 'ist3602':
      return Ist3602.open(bus, { ...RX2004B, ...repair });
    case 'ks0108':
      return Ks0108.open(bus, { chipSelects: [], ...KS0108_PRESETS.get(presetName(module)), ...repair });
    case 'ra8820':
      return Ra8820Text.open(bus, { ...Z24064R, ...repair });
  }
}

export async function openRig(
  hardware: Hardware,
  { onTrace, ...repair }: RepairOptions & Pick<VirtualModuleOptions, 'onTrace'> = {},
): Promise<Rig> {
  const { module, wiring, rom } = hardware;
  const lcd = new VirtualModule(module.id, {
    wiring,
    onTrace,
    ...(module.controller === 'hd44780' && { rom }),
  });
  return { lcd, display: await openDisplay(busFor(lcd, wiring), hardware, repair) };
}
