import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import type { Bus } from '@lcm/core';
import { VirtualModule } from '@lcm/emulator';
import type { ModuleInfo } from '@lcm/emulator/modules';
import { Recorder } from '../recorder.js';
import { prepareSnapshot } from '../snapshot.js';
import { note, type Terminal, wrap } from '../terminal.js';
import { View, withLetters } from '../view.js';
import { describeViolations } from '../violations.js';
import type { Target, TargetOptions } from './options.js';

/** The command starts this long after power-on, so that a recording has the idle levels before its first edge. */
const LEAD_IN_MS = 0.001;

function busFor(lcd: VirtualModule, { wiring, i2cHz: hz }: TargetOptions): Bus {
  if (wiring === 'i2c' || lcd.module.interface === 'i2c') return new NativeI2cBus(lcd.i2c, { hz });
  if (wiring === undefined || wiring === 'gpio4' || wiring === 'gpio8') return new GpioBus(lcd.gpio);
  return new BackpackBus(lcd.i2c, { board: wiring, hz });
}

/** Makes a virtual module, behind the same bus that a real one would have. */
export async function openVirtual(
  module: ModuleInfo,
  options: TargetOptions,
  terminal: Terminal,
): Promise<Target> {
  const { wiring, i2cHz, rom, oscillatorKhz, snapshot, record } = options;
  const saveSnapshot = await prepareSnapshot(snapshot);
  const recorder = record === undefined ? undefined : await Recorder.prepare(record);
  const lcd = new VirtualModule(options.module, {
    ...{ wiring, i2cHz, rom, oscillatorKhz },
    // As with `--i2c` alone, a chip on I2C has no reset line.
    unwired: module.interface === 'i2c' ? ['BL', 'RST'] : ['BL', 'INT'],
    record: recorder !== undefined,
  });
  const bus = busFor(lcd, options);
  await lcd.clock.advance(LEAD_IN_MS);
  const view = new View(terminal);
  return {
    bus,
    async present(substitutions = []) {
      view.show(withLetters(lcd.glass(), substitutions));
      await recorder?.add(lcd.takeVcd());
    },
    say(text) {
      view.keep();
      terminal.out(`${wrap(text, terminal)}\n`);
    },
    async finish() {
      view.keep();
      if (lcd.violationCount) note(terminal, describeViolations(lcd.violations, lcd.violationCount));
      await saveSnapshot(lcd.glass()).finally(() => recorder?.end(lcd.vcd()));
    },
  };
}
