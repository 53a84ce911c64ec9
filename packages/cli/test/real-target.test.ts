import { writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import { VirtualModule } from '@lcm/emulator';
import { beforeEach, expect, test, vi } from 'vitest';
import { lcm, scratch } from './lcm.js';

// The Linux openers give the ports of a virtual module. The kernel tests cover the openers themselves.
const board = vi.hoisted(() => ({}));
const opened = (make) => async (options) => {
  board.calls.push(options);
  return make(options);
};
vi.mock('@lcm/bus-gpio/linux', () => ({
  openGpio: (pins) => opened(() => new GpioBus(board.lcd.gpio))(pins),
  openGpioPort: (pins) => opened(() => board.lcd.gpio)(pins),
}));
vi.mock('@lcm/bus-i2c/linux', () => ({
  openBackpack: (given) => opened((options) => new BackpackBus(board.lcd.i2c, options))(given),
  openNativeI2c: (given) => opened((options) => new NativeI2cBus(board.lcd.i2c, options))(given),
}));
beforeEach(() => {
  board.calls = [];
});
const file = scratch();

test('--gpio takes offsets, line names, a chip and the names on the sheets', async () => {
  board.lcd = new VirtualModule('RC0802A1', { wiring: 'gpio4' });
  const result = await lcm(
    'text Hi -m RC0802A1 --gpio D/I=25,EN=GPIO24,data=23:17:18:22,bl=!4,chip=/dev/gpiochip4',
  );
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(board.calls).toEqual([
    {
      rs: 25,
      e: 'GPIO24',
      data: [23, 17, 18, 22],
      backlight: 4,
      backlightActiveLow: true,
      chip: '/dev/gpiochip4',
    },
  ]);
  expect([board.lcd.lines()[0], board.lcd.displayOn]).toEqual(['Hi      ', true]);
});

test('--i2c takes a backpack, and a wrong address suggests the other usual one', async () => {
  board.lcd = new VirtualModule('RC0802A1', { wiring: 'mjkdz', address: 0x3f });
  expect((await lcm('text Hi -m RC0802A1 --i2c 1:0x27')).stderr).toMatch(/0x27.*0x3F/);
  expect((await lcm('text Hi -m RC0802A1 --i2c 1:0x3F --wiring mjkdz')).status).toBe(0);
  expect(board.lcd.lines()[0]).toBe('Hi      ');
});

test('an interrupt while waiting for input releases the lines and leaves the frame', async () => {
  board.lcd = new VirtualModule('RC0802A1');
  const stop = new AbortController();
  const stdin = new PassThrough();
  const running = lcm('text - -m RC0802A1 --gpio rs=1,e=2,data=3:4:5:6', { stdin, signal: stop.signal });
  stdin.write('Hi\f');
  await vi.waitFor(() => expect(board.lcd.lines()[0]).toBe('Hi      '), 60_000);
  stop.abort();
  await running;
  expect(() => board.lcd.gpio.write(0, 0)).toThrow(expect.objectContaining({ code: 'CLOSED' }));
});

test.each([
  ['RC0802A1', { wiring: 'gpio4', unwired: ['RW', 'BL'] }],
  ['winstar-20x4', { wiring: 'gpio4', unwired: ['RW', 'BL'] }],
  ['hd44780-40x4', { wiring: 'gpio4', unwired: ['RW', 'BL'] }],
  ['RX2004B', { unwired: ['BL'] }],
  ['RG12864B', { unwired: ['RW', 'BL'] }],
  ['ks0108-192x64', { unwired: ['RW', 'BL'] }],
  ['Z24064R', { unwired: ['RD', 'CE', 'BUSY', 'INT', 'BL'] }],
])(
  'the command and the program that lcm info gives for %s work with its wiring, and agree',
  async (id, wiring) => {
    const { stdout } = await lcm(`info ${id}`);
    const wired = [...stdout.matchAll(/GPIO(\d+) \(pin/g)].map(([, line]) => +line);
    expect(new Set(wired).size).toBe(wired.length);

    board.lcd = new VirtualModule(id, wiring);
    expect((await lcm(/Try it\n {2}lcm (.*)/.exec(stdout)[1])).stderr).toBe('');
    expect(Object.values(board.calls[0]).flat()).toHaveLength(board.lcd.gpio.signals.length);
    expect(wired).toEqual(expect.arrayContaining(Object.values(board.calls[0]).flat()));
    const byCommand = board.lcd.dots();

    board.lcd = new VirtualModule(id, wiring);
    writeFileSync(file(`${id}.ts`), stdout.slice(stdout.indexOf('  import ')));
    await import(file(`${id}.ts`));
    expect(board.lcd.violations).toEqual([]);
    expect(board.lcd.dots()).toEqual(byCommand);
    expect(byCommand.data.some(Boolean)).toBe(true);
  },
);

test.each([
  ['RC0802A1 --gpio rs=1,data=3:4:5:6', /lacks e\./],
  ['RC0802A1 --gpio rs=1,e=2,data=3,4,5,6', /colons part a list/],
  ['RC0802A1 --gpio rs=1,rs=2', /rs is given twice/],
  ['RC0802A1 --gpio rs=1,clock=2', /no pin "clock"/],
  ['RC0802A1 --gpio rs=1,e=2,data=3:4:5:6 --wiring gpio8', /gives 4 data lines/],
  ['RC0802A1 --gpio rs=1,e=2,data=3:4:5:6 --i2c 1', /not both/],
  ['RC0802A1 --i2c 1:3f', /0x3f/],
  ['RC0802A1 --i2c 0x27', /1:0x27/],
  ['RC0802A1 --i2c 1 --wiring gpio4', /names the backpack/],
  ['RC0802A1 --i2c 1 --snapshot a.png', /need a virtual module/],
  ['hd44780-40x4 --gpio rs=1,e=2,data=3:4:5:6', /lacks e2/],
  ['RG12864B --gpio rs=1,e=2,data=3:4:5:6', /2 cs lines/],
  ['RG12864B --gpio rs=1,e=2,cs=7:8,data=3:4:5:6', /needs 8 data lines/],
  ['RG12864B --i2c 1', /needs --gpio/],
  ['RX2004B --gpio reset=5', /needs --i2c/],
])('refused before anything is opened: %s', async (target, message) => {
  const { status, stderr } = await lcm(`text Hi -m ${target}`);
  expect([status, board.calls]).toEqual([2, []]);
  expect(stderr).toMatch(message);
});
