import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import { VirtualModule } from '@lcm/emulator';
import { Hd44780, RC0802A1 } from '@lcm/hd44780-st7066u';
import { Ist3602, RX2004B } from '@lcm/ist3602';
import { describe, expect, test } from 'vitest';

const READABLE = ['pcf8574', 'robot-lcm1602', 'mjkdz', 'lcdxio', 'wide-hk', 'mcp23017'];
const BOARDS = [...READABLE, 'mcp23008', 'jeelabs', 'elecfreaks', 'mlt-blue'];
// Control and data lines on both ports, which change a byte apart.
const SCATTERED = { expander: 'mcp23017', rs: 3, rw: 9, e: 0, e2: 12, data: [15, 1, 8, 6], backlight: 5 };

async function backpack(board, { hz, read, ...options } = {}) {
  const lcd = new VirtualModule('RC0802A1', { wiring: board, i2cHz: hz, oscillatorKhz: 190 });
  const bus = new BackpackBus(lcd.i2c, { board, hz, read });
  return { lcd, display: await Hd44780.open(bus, { ...RC0802A1, ...options }) };
}
const frame = (text) => ({ codes: Buffer.from(text) });

describe.each([100_000, 400_000, 1_700_000])('at %i Hz', (hz) => {
  test.each(BOARDS)('%s shows text from power-on, and switches the backlight', async (board) => {
    const { lcd, display } = await backpack(board, { hz });
    await display.print('Hi');
    expect([lcd.lines()[0], lcd.backlight]).toEqual(['Hi      ', true]);
    await display.setBacklight(false);
    await display.print('!');
    expect([lcd.lines()[0], lcd.backlight, lcd.violations]).toEqual(['Hi!     ', false, []]);
  });

  test.each([...READABLE, SCATTERED])('%j polls the busy flag and reads back', async (board) => {
    const lcd = new VirtualModule(board.e2 ? 'hd44780-40x4' : 'hd44780-16x2', { wiring: board, i2cHz: hz });
    const size = board.e2 ? { columns: 40, rows: 4 } : { columns: 16, rows: 2 };
    const bus = new BackpackBus(lcd.i2c, { board, hz, read: true });
    const display = await Hd44780.open(bus, { ...size, busy: 'poll' });
    const text = ''.padEnd(size.columns * size.rows, 'Quick brown fox');
    await display.draw(frame(text));
    expect(Buffer.from(await display.readCodes()).toString()).toBe(text);
    expect([lcd.lines().join(''), lcd.violations]).toEqual([text, []]);
  });
});

test('a bus that runs faster than stated loses writes, so the padding is needed', async () => {
  const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574', i2cHz: 400_000, oscillatorKhz: 190 });
  await (await Hd44780.open(new BackpackBus(lcd.i2c), RC0802A1)).print('Hi');
  expect(lcd.violations.map(({ rule }) => rule)).toContain('busy');
});

describe.each(['pcf8574', 'mcp23008', 'wide-hk', 'mcp23017'])('%s', (board) => {
  test('is repaired after frames were streamed to it through a brown-out', async () => {
    for (let length = 1; length <= 16; length++) {
      const { lcd, display } = await backpack(board, { read: true });
      const text = 'qwertyuiopasdfgh'.slice(0, length).padEnd(16);
      await display.setBacklight(false);
      lcd.faults.brownOut();
      await display.draw(frame(text));
      await display.repair();
      expect([lcd.lines().join(''), lcd.displayOn, lcd.backlight]).toEqual([text, true, false]);
      if (READABLE.includes(board)) expect(await display.verify()).toBe(true);
    }
  });

  test('shows the next frame after a failure at any byte, and never fights the module', async () => {
    for (let after = 0; after < 40; after++) {
      const { lcd, display } = await backpack(board, {
        hz: 400_000,
        read: true,
        busy: READABLE.includes(board) ? 'poll' : 'delay',
      });
      lcd.faults.failTransfer({ after });
      await expect(display.draw(frame('0123456789abcdef'))).rejects.toMatchObject({ code: 'IO' });
      await display.draw(frame('All well again. '));
      expect(lcd.lines()).toEqual(['All well', ' again. ']);
      expect(lcd.violations.filter(({ rule }) => rule === 'bus-contention')).toEqual([]);
    }
  });
});

test.each(['gpio4', 'gpio8'])(
  '%s shows the next frame after any port write fails, and keeps the pin times',
  async (wiring) => {
    for (let after = 0; after < 60; after++) {
      const lcd = new VirtualModule('RC0802A1', { wiring });
      const display = await Hd44780.open(new GpioBus(lcd.gpio, { read: true }), {
        ...RC0802A1,
        busy: 'poll',
      });
      lcd.faults.failTransfer({ after });
      await expect(display.draw(frame('0123456789abcdef'))).rejects.toMatchObject({ code: 'IO' });
      await display.draw(frame('All well again. '));
      expect(lcd.lines()).toEqual(['All well', ' again. ']);
      expect(lcd.violations.filter(({ rule }) => /contention|setup|hold|pulse|cycle/.test(rule))).toEqual([]);
    }
  },
);

test('three displays share one I2C port, and closing one leaves it to the others', async () => {
  const a = new VirtualModule('RC0802A1', { wiring: 'pcf8574' });
  const b = new VirtualModule('RC0802A1', { wiring: 'mcp23017', i2c: a.i2c });
  const c = new VirtualModule('RX2004B', { i2c: a.i2c });
  const displays = await Promise.all([
    Hd44780.open(new BackpackBus(a.i2c), RC0802A1),
    Hd44780.open(new BackpackBus(a.i2c, { board: 'mcp23017', read: true }), { ...RC0802A1, busy: 'poll' }),
    Ist3602.open(new NativeI2cBus(a.i2c, { lines: c.gpio }), RX2004B),
  ]);
  await Promise.all(displays.flatMap((display, i) => [display.print(`Number ${i}`), display.close()]));
  expect([a, b, c].map((lcd) => [lcd.lines()[0].trim(), lcd.violations])).toEqual([
    ['Number 0', []],
    ['Number 1', []],
    ['Number 2', []],
  ]);
});
