import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Sample } from './sigrok.js';

const PINS = ['RS', 'RW', 'E', 'DB0', 'DB1', 'DB2', 'DB3', 'DB4', 'DB5', 'DB6', 'DB7'];

/** Compiles the harness around simavr's HD44780 part to the path `program`. */
export function buildHarness(program: string): void {
  const source = fileURLToPath(new URL('simavr-hd44780.c', import.meta.url));
  const flags = ['-I/usr/include/simavr', '-I/usr/include/simavr/parts', '-lsimavrparts', '-lsimavr'];
  try {
    execFileSync('gcc', ['-Wall', '-o', program, source, ...flags]);
  } catch (cause) {
    throw new Error('This check needs: apt-get install gcc libc6-dev libsimavr-dev libsimavrparts1', {
      cause,
    });
  }
}

/** Plays pin levels into the part, and returns the text of a panel of this size. Missing wires are low. */
export function runHarness(program: string, samples: readonly Sample[], columns: number, rows: number) {
  const input = samples.map(
    ({ ns, levels }) => `${ns} ${PINS.reduce((word, pin, bit) => word | ((levels[pin] ?? 0) << bit), 0)}\n`,
  );
  const log = execFileSync(program, { input: input.join(''), encoding: 'latin1' });
  const [, displayOn, twoLines, hex] = /^state (\d) (\d) (\w+)$/m.exec(log);
  const ddram = Buffer.from(hex, 'hex').toString('latin1');
  return {
    lines: [0x00, 0x40, columns, 0x40 + columns].slice(0, rows).map((at) => ddram.slice(at, at + columns)),
    displayOn: displayOn === '1',
    twoLines: twoLines === '1',
    writesWhileBusy: log.match(/still BUSY/g)?.length ?? 0,
  };
}
