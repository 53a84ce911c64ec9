import { resolve } from 'node:path';
import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import { type Bus, LcmError } from '@lcm/core';
import { VirtualModule } from '@lcm/emulator';
import { checkWritable, save } from '../files.js';
import { prepareSnapshot } from '../snapshot.js';
import { note, type Terminal } from '../terminal.js';
import { describeViolations, View, withLetters } from '../view.js';
import type { Target, TargetOptions } from './options.js';

function busFor(lcd: VirtualModule, { wiring, i2cHz: hz }: TargetOptions): Bus {
  if (wiring === 'i2c' || lcd.module.interface === 'i2c')
    return new NativeI2cBus(lcd.i2c, { hz, lines: lcd.gpio });
  if (wiring === undefined || wiring === 'gpio4' || wiring === 'gpio8') return new GpioBus(lcd.gpio);
  return new BackpackBus(lcd.i2c, { board: wiring, hz });
}

/** Makes a virtual module, behind the same bus that a real one would have. */
export async function openVirtual(options: TargetOptions, terminal: Terminal): Promise<Target> {
  const { module, wiring, i2cHz, rom, oscillatorKhz, snapshot, record } = options;
  const saveSnapshot = await prepareSnapshot(snapshot);
  if (record !== undefined) {
    if (snapshot && resolve(snapshot) === resolve(record)) {
      throw new LcmError('INVALID_ARGUMENT', `--snapshot and --record both name ${record}`);
    }
    await checkWritable(record);
  }
  const lcd = new VirtualModule(module, { wiring, i2cHz, rom, oscillatorKhz, record: record !== undefined });
  const view = new View(terminal);
  return {
    bus: busFor(lcd, options),
    present: (substitutions = []) => view.show(withLetters(lcd.glass(), substitutions)),
    say(text) {
      view.keep();
      terminal.out(`${text}\n`);
    },
    async finish() {
      if (lcd.violationCount) note(terminal, describeViolations(lcd.violations, lcd.violationCount));
      await saveSnapshot(lcd.glass());
      if (record !== undefined) await save(record, lcd.vcd());
    },
  };
}
