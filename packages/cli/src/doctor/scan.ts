import { LcmError } from '@lcm/core';
import { hex } from '../table.js';
import type { Findings } from './checks.js';
import type { Host } from './host.js';

/** Every address that a backpack or an IST3602 can have. Others are left alone. */
const ADDRESSES = [0x20, 0x38].flatMap((first) => Array.from({ length: 8 }, (_, i) => first + i));

/** What may sit at an address, likeliest first, with the options to try. */
function guesses(address: number): [what: string, options: string][] {
  const backpack = (board: string) => `--module hd44780-20x4 --wiring ${board}`;
  if (address < 0x38) {
    const usual: [string, string] = ['a PCF8574 backpack', backpack('pcf8574')];
    const others: [string, string][] = [
      ['an MCP23008 backpack', backpack('mcp23008')],
      ['an MCP23017 Pi Plate', '--module hd44780-16x2 --wiring mcp23017'],
    ];
    return address === 0x20 ? [...others, usual] : [usual, ...others];
  }
  const pcf8574a: [string, string] = ['a PCF8574A backpack', backpack('pcf8574')];
  return address === 0x3c ? [['an RX2004B (IST3602)', '--module RX2004B'], pcf8574a] : [pcf8574a];
}

/** Looks for displays on one bus by reading a byte from each address that one can have. It writes nothing. */
export async function scanBus(host: Host, bus: number | string): Promise<Findings> {
  const found: Findings = { lines: [], problems: [] };
  const port = await host.openI2cPort(bus);
  try {
    for (const address of ADDRESSES) {
      try {
        await port.read(address, 1);
        found.lines.push(`  ${hex(address)} answers. It may be`);
        for (const [what, options] of guesses(address)) {
          found.lines.push(`    ${what}: lcm test ${options} --i2c ${bus}:${hex(address)}`);
        }
      } catch (error) {
        if (!(error instanceof LcmError)) throw error;
        if (error.code === 'IN_USE') found.problems.push(error.message);
        else if (error.code !== 'NO_ACKNOWLEDGE') throw error;
      }
    }
  } finally {
    await port.close();
  }
  if (found.lines.length)
    found.lines.push(
      '  An address is only a hint: sensors and OLEDs use these too. Set --module to your size.',
    );
  else
    found.problems.push(
      `No display answers on bus ${bus}. Check its power and ground, and that SDA and SCL are not swapped`,
    );
  return found;
}
