import { afterEach, expect, test, vi } from 'vitest';
import { Report } from '../src/report.js';
import { changes } from '../src/sections/changes.js';
import { redraw } from '../src/sections/redraw.js';

// Only the sections in virtual time, whose figures are the same on every machine.

afterEach(() => vi.restoreAllMocks());

async function run(section) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const report = new Report();
  await section(report);
  report.finish();
  return log.mock.calls.join('\n').replace(/ +/g, ' ');
}

test('every redraw meets its target, and the peers cost what their source says', async () => {
  const printed = await run(redraw);
  expect(printed).toContain('5 of 5 targets met');
  // 84 bytes: 4 messages of 200 µs each; 6 such messages and 4 ms each; 13 pin writes each.
  expect(printed).toMatch(/johnny-five \| 67.2 ms .* 336 messages/);
  expect(printed).toMatch(/liquid-crystal, sync \| 436.8 ms .* 504 messages/);
  expect(printed).toMatch(/lcd \| .* 1,092 writes/);
});

test('one changed cell costs its address and one byte, and a miss is named', async () => {
  // The address is a two-byte instruction, a page and a column, and two register writes.
  expect((await run(changes)).match(/^MISSED: .*/gm)).toEqual([
    'MISSED: RX2004B: one changed cell takes 3 controller bytes, not 2',
    'MISSED: RG12864B: one changed cell takes 3 controller bytes, not 2',
    'MISSED: Z24064R: one changed cell takes 5 controller bytes, not 2',
  ]);
});
