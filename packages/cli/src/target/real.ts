import { openGpio, openGpioPort, type Pins } from '@lcm/bus-gpio/linux';
import { openBackpack, openNativeI2c } from '@lcm/bus-i2c/linux';
import { type Bus, LcmError } from '@lcm/core';
import type { ModuleInfo } from '@lcm/emulator/modules';
import { type Terminal, wrap } from '../terminal.js';
import type { Target, TargetOptions } from './options.js';

function refuse(module: ModuleInfo, problem: string): never {
  throw new LcmError('INVALID_ARGUMENT', `${problem}. "lcm info ${module.id}" shows how to wire it`);
}

/** Refuses pins that cannot drive this module, before any line is taken. */
function checkPins(module: ModuleInfo, pins: Pins, wiring: TargetOptions['wiring']): void {
  const has = (signal: string) => module.pins.some((pin) => pin.signal === signal);
  const needed: (keyof Pins)[] = ['rs', has('WR') && pins.e === undefined ? 'wr' : 'e', 'data'];
  if (has('E2')) needed.push('e2');
  const missing = needed.filter((name) => pins[name] === undefined);
  if (missing.length) refuse(module, `--gpio lacks ${missing.join(' and ')}`);

  const selects = module.chipSelects?.[0]?.length ?? 0;
  const given = [pins.cs ?? []].flat().length;
  if (given !== selects) refuse(module, `${module.id} has ${selects} cs lines, but --gpio gives ${given}`);
  const width = pins.data?.length;
  if (module.controller === 'ks0108' && width !== 8) {
    refuse(module, `${module.id} needs 8 data lines, but --gpio gives ${width}`);
  }
  if (wiring !== undefined && wiring !== `gpio${width}`) {
    refuse(module, `--wiring does not agree with --gpio, which gives ${width} data lines`);
  }
}

async function openBus(module: ModuleInfo, { i2c, gpio, wiring, i2cHz: hz }: TargetOptions): Promise<Bus> {
  if (module.interface === 'i2c') {
    if (!i2c) refuse(module, `${module.id} is an I2C module and needs --i2c`);
    if (wiring !== undefined && wiring !== 'i2c')
      refuse(module, `${module.id} has its own I2C and no other --wiring`);
    const extra = Object.keys(gpio ?? {}).find((name) => !/^(chip|reset|backlight)/.test(name));
    if (extra) refuse(module, `${module.id} has no pin ${extra}; --gpio can give its reset and backlight`);
    const backlightActiveLow = gpio?.backlightActiveLow;
    return openNativeI2c({ ...i2c, hz, backlightActiveLow, lines: gpio && (await openGpioPort(gpio)) });
  }
  if (gpio) {
    if (i2c) refuse(module, 'Give --i2c or --gpio, not both');
    checkPins(module, gpio, wiring);
    return openGpio(gpio);
  }
  if (module.controller !== 'hd44780') refuse(module, `${module.id} has a parallel bus and needs --gpio`);
  if (wiring === 'gpio4' || wiring === 'gpio8' || wiring === 'i2c') {
    refuse(module, `With --i2c, --wiring names the backpack, such as pcf8574, not ${wiring}`);
  }
  return openBackpack({ ...i2c, hz, board: wiring });
}

/** Opens the Linux devices that `--i2c` and `--gpio` name. */
export async function openReal(
  module: ModuleInfo,
  options: TargetOptions,
  terminal: Terminal,
): Promise<Target> {
  if (options.snapshot !== undefined || options.record !== undefined) {
    throw new LcmError(
      'INVALID_ARGUMENT',
      '--snapshot and --record need a virtual module: leave out --i2c and --gpio',
    );
  }
  return {
    bus: await openBus(module, options),
    async present() {},
    say: (text) => terminal.out(`${wrap(text, terminal)}\n`),
    async finish() {},
  };
}
