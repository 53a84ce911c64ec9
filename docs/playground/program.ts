import type { ModuleInfo } from '@lcm/emulator/modules';
import { gpioOf } from '../../packages/cli/src/info/header.js';
import type { Painter } from './painter.js';
import { type Hardware, presetName } from './rig.js';
import { literal, quote, Source } from './source.js';

export interface ProgramOptions {
  /** Where the program runs. */
  readonly target: 'pi' | 'virtual';
  readonly repairEveryMs?: number;
}

const DRIVERS = {
  hd44780: { name: 'Hd44780', home: '@lcm/hd44780-st7066u', path: '' },
  ist3602: { name: 'Ist3602', home: '@lcm/ist3602', path: '' },
  ks0108: { name: 'Ks0108', home: '@lcm/ks0108-nt7108', path: '' },
  ra8820: { name: 'Ra8820Text', home: '@lcm/ra8820', path: '/text' },
};

const romOf = ({ module, rom }: Hardware) => module.controller === 'hd44780' && rom !== 'a00' && quote(rom);

/** The GPIO lines that `lcm info` suggests. */
function pins(module: ModuleInfo): string {
  const lines = gpioOf(module).map(([name, line]) => [
    name,
    Array.isArray(line) ? `[${line.join(', ')}]` : line,
  ]);
  return literal(Object.fromEntries(lines));
}

function realBus(source: Source, { module, wiring }: Hardware): string {
  if (wiring === 'gpio4' || wiring === 'gpio8') {
    // Without its grid, a character module gets the eight data lines of a graphic one.
    const wired = wiring === 'gpio8' ? { ...module, characters: undefined } : module;
    return `await ${source.use('openGpio', '@lcm/bus-gpio/linux')}(${pins(wired)})`;
  }
  if (wiring === 'i2c') {
    source.add(`const lines = await ${source.use('openGpioPort', '@lcm/bus-gpio/linux')}(${pins(module)});`);
    return `await ${source.use('openNativeI2c', '@lcm/bus-i2c/linux')}({ bus: 1, address: 0x3c, lines })`;
  }
  const board = wiring === 'pcf8574' ? { address: '0x27' } : { address: '0x20', board: quote(wiring) };
  return `await ${source.use('openBackpack', '@lcm/bus-i2c/linux')}(${literal({ bus: 1, ...board })})`;
}

function virtualBus(source: Source, hardware: Hardware): string {
  const { module, wiring } = hardware;
  const options = literal({ wiring: quote(wiring), rom: romOf(hardware) });
  source.add(
    `const lcd = new ${source.use('VirtualModule', '@lcm/emulator')}(${quote(module.id)}, ${options});`,
  );
  if (wiring === 'gpio4' || wiring === 'gpio8')
    return `new ${source.use('GpioBus', '@lcm/bus-gpio')}(lcd.gpio)`;
  if (wiring === 'i2c')
    return `new ${source.use('NativeI2cBus', '@lcm/bus-i2c')}(lcd.i2c, { lines: lcd.gpio })`;
  return `new ${source.use('BackpackBus', '@lcm/bus-i2c')}(lcd.i2c, { board: ${quote(wiring)} })`;
}

function driverOptions(source: Source, hardware: Hardware, repairEveryMs: number | undefined): string {
  const { module } = hardware;
  const extras = { rom: romOf(hardware), repairEveryMs };
  if (module.generic && module.characters) return literal({ ...module.characters, ...extras });
  const preset = source.use(presetName(module), DRIVERS[module.controller].home);
  return extras.rom || repairEveryMs ? literal(extras).replace('{', `{ ...${preset},`) : preset;
}

/** A whole program, valid as JavaScript and as TypeScript, that shows what the playground shows. */
export function programFor(
  hardware: Hardware,
  painter: Painter,
  { target, repairEveryMs }: ProgramOptions,
): string {
  const source = new Source();
  const { name, home, path } = DRIVERS[hardware.module.controller];
  if (target === 'pi') source.add(`// Wiring and voltage hazards: lcm info ${hardware.module.id}`);
  source.add(`const bus = ${(target === 'pi' ? realBus : virtualBus)(source, hardware)};`);
  const options = driverOptions(source, hardware, repairEveryMs);
  source.add(`const display = await ${source.use(name, home + path)}.open(bus, ${options});`, '');
  painter.write(source);
  source.add('');
  if (target === 'virtual')
    source.add(`console.log(${source.use('toTerminal', '@lcm/emulator')}(lcd.glass()));`);
  source.add(`await display.close();${repairEveryMs ? ' // Also stops the repair timer.' : ''}`);
  return String(source);
}
