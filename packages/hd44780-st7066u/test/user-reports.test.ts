// Symptoms that users of other LCD libraries have reported.
import { VirtualModule } from '@lcm/emulator';
import { Hd44780, RC0802A1 } from '@lcm/hd44780-st7066u';
import { describe, expect, test } from 'vitest';
import { ARROW, cellDots, connect, HEART, rig, underlined, WIRINGS } from './rig.js';

describe.each(WIRINGS)('over $wiring $i2cHz', (wiring) => {
  test('text and glyphs scrambled by a relay come back without a clear', async () => {
    const { lcd, display, frame, instructions } = await rig('hd44780-16x2', wiring);
    await display.draw(frame(['T=21\x00'], { glyphs: [HEART] }));
    const before = lcd.dots();
    lcd.faults.extraStrobe({ rs: 1, value: 0x50 });
    lcd.faults.damageRam({ bytes: 300 });
    expect(lcd.dots()).not.toEqual(before);
    expect(await instructions(() => display.repair())).not.toContain(0x01);
    expect(lcd.dots()).toEqual(before);
  });

  test('restarting the program leaves no garbage', async () => {
    const { lcd, display } = await rig('RC0802A1', wiring);
    await display.setCursorStyle('both');
    await display.print('garbage');
    await display.shiftDisplay(3);
    await display.close();
    lcd.reopen();
    await (await Hd44780.open(connect(lcd, wiring), RC0802A1)).print('OK');
    expect([lcd.lines(), underlined(lcd), lcd.violations]).toEqual([['OK      ', '        '], [], []]);
  });

  test('a slow controller is not garbled by 1,000 rounds of clear and print', async () => {
    const { display, shows } = await rig('RC0802A1', { ...wiring, oscillatorKhz: 190, trace: false });
    for (let round = 1; round <= 1000; round++) {
      await display.clear();
      await display.print(`${round}`);
    }
    shows('1000');
  });

  test('overlapping updates do not garble each other', async () => {
    const { display, shows } = await rig('RC0802A1', wiring);
    const update = (row, text) => Promise.all([display.setCursor(0, row), display.print(text)]);
    await Promise.all([update(0, 'AAAA'), update(1, 'BBBB')]);
    shows('AAAA', 'BBBB');
  });

  test("second-row text does not land after the first row's when nothing is awaited", async () => {
    const { display, shows } = await rig('RC0802A1', wiring);
    display.print('Hi');
    display.setCursor(0, 1);
    display.print('Yo');
    await display.close();
    shows('Hi', 'Yo');
  });

  test('printing straight after opening shows more than the last letter', async () => {
    const { display, shows } = await rig('RC0802A1', wiring);
    await display.print('Hello');
    shows('Hello');
  });

  test('old digits do not linger, and nothing is cleared to remove them', async () => {
    const { display, frame, shows, during } = await rig('RC0802A1', wiring);
    await display.draw(frame(['V=10']));
    const sent = await during(() => display.draw(frame(['V=7'])));
    expect(sent.map(({ rs, value }) => [rs, value])).toEqual([
      [0, 0x82],
      [1, 0x37],
      [1, 0x20],
    ]);
    expect(await during(() => display.draw(frame(['V=7'])))).toEqual([]);
    shows('V=7');
  });

  test('printing still works after defining a glyph', async () => {
    const { lcd, display, frame, shows } = await rig('RC0802A1', wiring);
    await display.draw(frame(['\x00\x01\x02'], { glyphs: [HEART, undefined, HEART] }));
    await display.setCursor(5, 1);
    await display.setGlyph(1, ARROW);
    await display.print('A');
    shows('\ue000\ue001\ue002', '     A');
    expect([0, 1, 2].map((column) => cellDots(lcd, column, 0))).toEqual([HEART, ARROW, HEART]);
  });
});

test('two-line mode takes effect: the switch to 4 bits gets its pause, and RS its set-up time', async () => {
  // This variant asks for 60 ns of address set-up.
  const { lcd, display, shows } = await rig('RC0802A1', { variant: 'hd44780-3v' });
  const [lone, functionSet] = lcd.trace.slice(3, 5);
  expect([lone.value >> 4, functionSet.value]).toEqual([0x2, 0x28]);
  expect(functionSet.timeNs - lone.timeNs).toBeGreaterThan(52_600);
  await display.print('one\ntwo');
  shows('one', 'two');
});

describe('a character OLED', () => {
  const options = { variant: 'ws0010', driver: { timing: 'ws0010' } };

  test.each(['8-bit', '4-bit', 0, 2, 3, 8, 15])(
    'shows no garbage after a warm start from %s',
    async (state) => {
      const { display, shows } = await rig('hd44780-16x2', { ...options, interfaceState: state });
      await display.print('one\ntwo');
      await display.repair();
      shows('one', 'two');
    },
  );

  test('gets five zero nibbles, text mode, its font table, and 6.2 ms after a clear', async () => {
    const { lcd } = await rig('hd44780-16x2', {
      ...options,
      unwiredData: 0,
      driver: { timing: 'ws0010', fontTable: 2 },
    });
    const values = lcd.trace.map(({ value }) => value);
    expect(values.slice(0, 8)).toEqual([0, 0, 0, 0, 0, 0x20, 0x2a, 0x17]);
    const clear = values.indexOf(0x01);
    expect(lcd.trace[clear + 1].timeNs - lcd.trace[clear].timeNs).toBeGreaterThanOrEqual(6.2e6);
  });
});

test.each([
  'pcf8574',
  'robot-lcm1602',
  'mjkdz',
  'lcdxio',
  'mcp23008',
  'wide-hk',
  'jeelabs',
  'elecfreaks',
  'mlt-blue',
  'mcp23017',
])('a %s backpack shows text, with its backlight on', async (wiring) => {
  for (const i2cHz of [100_000, 400_000]) {
    const { lcd, display, shows } = await rig('hd44780-16x2', { wiring, i2cHz });
    await display.print('Hi');
    shows('Hi');
    expect(lcd.backlight).toBe(true);
  }
});

test.each([
  ['16x4', [0x90, 0xd0]],
  ['20x4', [0x94, 0xd4]],
])('the lower rows of a %s are not indented', async (size, addresses) => {
  const { display, shows, instructions } = await rig(`hd44780-${size}`);
  await display.setCursor(0, 1);
  expect(await instructions(() => display.print('\nc\nd'))).toEqual(addresses);
  shows('', '', 'c', 'd');
});

test('the bottom half of a 40x4 works, with the same glyphs and one cursor', async () => {
  const { lcd, display, frame, shows, during } = await rig('hd44780-40x4');
  await display.draw(frame(['', '', ' ', 'Y']));
  const sent = await during(() => display.draw(frame(['', '', 'X', 'Y'])));
  expect(sent.map(({ chip, value }) => [chip, value])).toEqual([
    [1, 0x80],
    [1, 0x58],
  ]);
  await display.setCursorStyle('underline');
  expect(underlined(lcd)).toEqual([[0, 0]]);
  await display.draw(frame(['\x01', '', 'X\x01'], { glyphs: [undefined, HEART] }));
  await display.setCursor(9, 3);
  shows('\ue001', '', 'X\ue001');
  expect([cellDots(lcd, 0, 0), cellDots(lcd, 1, 2)]).toEqual([HEART, HEART]);
  expect(underlined(lcd)).toEqual([[9, 3]]);
});

test.each([
  ['a00', 0xdf],
  ['a02', 0xb0],
  ['0b', 0xb2],
])('the degree sign is no gap on %s', async (rom, code) => {
  const lcd = new VirtualModule('RC0802A1', { rom });
  await (await Hd44780.open(connect(lcd), { ...RC0802A1, rom })).print('°');
  expect(lcd.codes()[0][0]).toBe(code);
});
