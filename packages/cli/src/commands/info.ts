import { findModule, type ModuleInfo, type Rating, type Size } from '@lcm/emulator/modules';
import { firstCommand, firstProgram } from '../info/first-program.js';
import { connectionOf } from '../info/header.js';
import { hex, table } from '../table.js';
import { printable, type Terminal } from '../terminal.js';

function rating({ min, typical, max }: Rating, unit: string): string {
  return `${typical} ${unit}${min !== undefined && max !== undefined ? ` (${min} to ${max})` : ''}`;
}

function millimetres({ width, height, depth }: Size & { depth?: number }): string {
  return `${[width, height, depth ?? []].flat().join(' x ')} mm`;
}

function facts({ optics, electrical, geometry, ...module }: ModuleInfo): string[][] {
  const { backlight } = optics;
  const lamp = electrical?.backlight;
  const rows = {
    'Part number': module.partNumber,
    Interface: module.i2cAddress
      ? `I2C, address ${hex(module.i2cAddress)}`
      : `parallel, ${module.interface} style`,
    Glass: `${[optics.glass, optics.image, optics.tint ?? []].flat().join(' ')}, ${optics.polariser}`,
    Backlight: backlight ? `${backlight.kind}, ${backlight.colour}` : 'none',
    'Backlight drive': lamp && `${rating(lamp.milliamps, 'mA')} at ${rating(lamp.volts, 'V')}`,
    Supply: electrical && `${rating(electrical.supplyVolts, 'V')}, ${electrical.supplyMilliamps} mA`,
    'Absolute maximum': electrical && `${electrical.absoluteMaxVolts} V`,
    'Logic levels':
      electrical && `high from ${electrical.inputHighVolts} V, low up to ${electrical.inputLowVolts} V`,
    'LCD voltage': electrical && rating(electrical.lcdVolts, 'V'),
    Outline: millimetres(geometry.outline),
    'View area': millimetres(geometry.viewArea),
    'Active area': millimetres(geometry.activeArea),
    Dot: `${millimetres(geometry.dot)}, pitch ${millimetres(geometry.dotPitch)}`,
    'Character pitch': geometry.characterPitch && millimetres(geometry.characterPitch),
  };
  return Object.entries(rows).flatMap(([name, value]) => (value ? [[name, value]] : []));
}

export function showInfo(id: string, terminal: Terminal): void {
  const module = findModule(id);
  const pins = module.pins.map((pin) => [
    `${pin.number}`,
    pin.name,
    pin.description,
    connectionOf(module, pin),
  ]);
  const program = firstProgram(module);
  const backpack = `With an I2C backpack instead, on GPIO2 and GPIO3:\n  lcm text Hello --module ${module.id} --i2c 1:0x27`;
  const sections = [
    [`${module.id}: ${module.description}`, ...table(facts(module))],
    module.generic ? ["These are typical figures. Your module's own sheet decides."] : [],
    ['Hazards', ...module.hazards.map((hazard) => `  - ${hazard}`)],
    [
      'Wiring for a Raspberry Pi header (write-only; from the sheets, not tried on hardware)',
      ...table([['Pin', 'Name', 'Function', 'Connect to'], ...pins]),
    ],
    ['Try it', `  ${firstCommand(module)}`],
    module.controller === 'hd44780' && !module.pins.some(({ signal }) => signal === 'E2') ? [backpack] : [],
    [
      `As a program (npm install ${program.packages.join(' ')})`,
      ...program.lines.map((line) => line && `  ${line}`),
    ],
  ];
  const text = sections.filter((lines) => lines.length).map((lines) => lines.join('\n'));
  terminal.out(`${printable(text.join('\n\n'))}\n`);
}
