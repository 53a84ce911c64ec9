// One group for each row of the sheets' instruction table. Opcodes are from that table.
import { describe, expect, test } from 'vitest';
import { ARROW, cellDots, HEART, rig, underlined, WIRINGS } from './rig.js';

describe.each(WIRINGS)('over $wiring $i2cHz', (wiring) => {
  const open = (id = 'RC0802A1', options = {}) => rig(id, { ...wiring, ...options });

  test('start-up leaves the glass blank and on, with blank glyphs', async () => {
    const { lcd, display, shows } = await open('winstar-20x4');
    shows();
    await display.writeCodes([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(lcd.dots().data.some(Boolean)).toBe(false);
  });

  test('Clear Display blanks, undoes the shift and keeps glyphs', async () => {
    const { lcd, display, shows, instructions } = await open();
    await display.setGlyph(0, HEART);
    await display.print('abc\ndef');
    await display.shiftDisplay(2);
    expect(await instructions(() => display.clear())).toEqual([0x01]);
    await display.print('\x00');
    shows('\ue000');
    expect(cellDots(lcd, 0, 0)).toEqual(HEART);
  });

  test('Clear Display does not end right-to-left printing, though the chip resets I/D', async () => {
    const { display, shows } = await open();
    await display.setEntryMode({ direction: 'right-to-left' });
    await display.clear();
    await display.setCursor(7, 0);
    await display.print('abc');
    shows('     cba');
  });

  test('Return Home undoes the shift and keeps the text', async () => {
    const { display, shows, instructions } = await open();
    await display.print('abc');
    await display.shiftDisplay(2);
    expect(await instructions(() => display.home())).toEqual([0x02]);
    await display.print('X');
    shows('Xbc');
  });

  test.each([
    ['left-to-right', false, undefined, '    abc'],
    ['right-to-left', false, 0x04, '  cba'],
    ['left-to-right', true, 0x07, ' abc'],
    ['right-to-left', true, 0x05, '     cba'],
  ])('Entry Mode Set: %s, auto-shift %s', async (direction, autoShift, opcode, line) => {
    const { display, shows, instructions } = await open();
    await display.setCursor(4, 0);
    await display.setEntryMode({ direction, autoShift });
    expect((await instructions(() => display.print('abc')))[0]).toBe(opcode);
    shows(line);
  });

  test('Display ON/OFF Control: D blanks the glass and keeps the text', async () => {
    const { lcd, display, shows, instructions } = await open();
    await display.print('abc');
    expect(await instructions(() => display.setDisplay(false))).toEqual([0x08]);
    expect(lcd.dots().data.some(Boolean)).toBe(false);
    await display.setDisplay(true);
    shows('abc');
  });

  test('Display ON/OFF Control: C underlines, and B blinks a block', async () => {
    const { lcd, display, instructions } = await open();
    await display.setCursor(3, 1);
    expect(await instructions(() => display.setCursorStyle('underline'))).toEqual([0x0e]);
    expect(underlined(lcd)).toEqual([[3, 1]]);
    expect(await instructions(() => display.setCursorStyle('both'))).toEqual([0x0f]);
    expect(await instructions(() => display.setCursorStyle('blink'))).toEqual([0x0d]);
    const tops = new Set();
    for (let i = 0; i < 12; i++) {
      await lcd.clock.advance(100);
      tops.add(cellDots(lcd, 3, 1)[0]);
    }
    expect(tops).toEqual(new Set([0, 31]));
    expect(await instructions(() => display.setCursorStyle('none'))).toEqual([0x0c]);
  });

  test('Cursor or Display Shift moves the cursor', async () => {
    const { lcd, display, shows, instructions } = await open();
    await display.setCursorStyle('underline');
    expect(await instructions(() => display.moveCursor(3))).toEqual([0x14, 0x14, 0x14]);
    expect(await instructions(() => display.moveCursor(-1))).toEqual([0x10]);
    expect(underlined(lcd)).toEqual([[2, 0]]);
    await display.moveCursor(40);
    await display.print('a');
    await display.moveCursor(-45);
    await display.moveCursor(2);
    await display.print('b');
    shows('b', '  a');
  });

  test('Cursor or Display Shift moves both rows, each in its ring of 40', async () => {
    const { display, shows, instructions } = await open();
    await display.print('0123456789\nab', { wrap: false });
    expect(await instructions(() => display.shiftDisplay(-2))).toEqual([0x18, 0x18]);
    shows('23456789');
    expect(await instructions(() => display.shiftDisplay(3))).toEqual([0x1c, 0x1c, 0x1c]);
    shows(' 0123456', ' ab');
    await display.shiftDisplay(40);
    shows(' 0123456', ' ab');
  });

  test('Function Set: the 5x10 font has four glyphs of 11 rows', async () => {
    const { lcd, display, frame } = await open('hd44780-8x1', { driver: { font: '5x10' } });
    const glyphs = [0, 1, 2, 3].map((slot) => Array.from({ length: 11 }, (_, y) => slot * 4 + y + 1));
    await display.draw(frame(['\x00\x01\x02\x03'], { glyphs }));
    await display.setCursor(4, 0);
    await display.print('\x03');
    expect(display.glyphSlots).toBe(4);
    expect([0, 1, 2, 3, 4].map((column) => cellDots(lcd, column, 0))).toEqual([...glyphs, glyphs[3]]);
    expect(lcd.violations).toEqual([]);
  });

  test('Set CGRAM Address loads a glyph upright, also right to left, and the cursor survives', async () => {
    const { lcd, display, shows, instructions } = await open();
    await display.setEntryMode({ direction: 'right-to-left' });
    await display.setCursor(5, 1);
    await display.setCursorStyle('underline');
    expect((await instructions(() => display.setGlyph(7, ARROW)))[0]).toBe(0x78);
    expect(underlined(lcd)).toEqual([[5, 1]]);
    await display.print('\x07a');
    shows('', '    a\ue007');
    expect(cellDots(lcd, 5, 1)).toEqual(ARROW);
  });

  test('Set DDRAM Address and Write Data put raw codes in a cell', async () => {
    const { lcd, display, instructions } = await open();
    expect(await instructions(() => display.setCursor(5, 1))).toEqual([0xc5]);
    await display.writeCodes([0x0a, 0xdf, 0xff]);
    expect(lcd.codes()[1].slice(5)).toEqual([0x0a, 0xdf, 0xff]);
    expect(lcd.violations).toEqual([]);
  });
});

describe.each(WIRINGS.slice(0, 4))('reads over $wiring $i2cHz', (wiring) => {
  const open = (driver) => rig('RC0802A1', { ...wiring, read: true, driver });

  test('Read Busy Flag and Address gives the cursor, also after a frame', async () => {
    const { lcd, display, frame, shows } = await open();
    await display.setCursor(5, 1);
    await display.draw(frame(['abc']));
    expect(await display.readStatus()).toEqual({ busy: false, address: 0x45 });
    lcd.faults.stickBusy();
    expect(await display.readStatus()).toEqual({ busy: true, address: 0x45 });
    shows('abc');
  });

  test.each([false, true])('Read Data gives cells and glyphs (busy flag %s)', async (busyFlag) => {
    const { display, shows } = await open({ busy: busyFlag ? 'poll' : 'delay' });
    await display.setGlyph(2, ARROW);
    await display.print('abc\nde');
    await display.shiftDisplay(1);
    expect(String.fromCharCode(...(await display.readCodes()))).toBe(' abc     de     ');
    expect([...(await display.readGlyph(2))]).toEqual(ARROW);
    await display.print('f');
    shows(' abc', ' def');
  });

  test('polling the busy flag waits out Clear Display', async () => {
    const { display, shows } = await rig('RC0802A1', {
      ...wiring,
      read: true,
      driver: { busy: 'poll' },
    });
    await display.print('old');
    await display.clear();
    await display.print('new');
    shows('new');
  });

  test('a stuck busy flag times out, and the next call puts the display right', async () => {
    const { lcd, display, shows } = await open({ busy: 'poll', busyTimeoutMs: 5 });
    lcd.faults.stickBusy();
    const start = lcd.clock.now();
    await expect(display.print('ab')).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(lcd.clock.now() - start).toBeGreaterThanOrEqual(5e6);
    expect(lcd.clock.now() - start).toBeLessThan(10e6);
    lcd.faults.stickBusy(false);
    await display.print('c');
    shows('abc');
  });
});

test('polling the busy flag is faster than the default waits on a typical chip', async () => {
  const time = async (busyFlag) => {
    const { lcd, display, shows } = await rig('RC0802A1', {
      read: true,
      oscillatorKhz: 270,
      driver: { busy: busyFlag ? 'poll' : 'delay' },
    });
    const start = lcd.clock.now();
    await display.print('0123456789abcdef');
    shows('01234567', '89abcdef');
    return lcd.clock.now() - start;
  };
  expect(await time(true)).toBeLessThan(await time(false));
});

test.each([
  ['st7066u', 190, {}],
  ['st7066', 190, {}],
  ['hd44780', 190, {}],
  ['hd44780-3v', 190, {}],
  ['hd44780-3v', 122, { timing: 'slow' }],
  ['st7066', 270, { oscillatorKhz: 270 }],
  ['hd44780', 350, { oscillatorKhz: 350 }],
])('the times suit a %s at %i kHz with %o', async (variant, oscillatorKhz, driver) => {
  for (const wiring of WIRINGS.slice(0, 4)) {
    const { display, shows } = await rig('RC0802A1', {
      ...wiring,
      variant,
      oscillatorKhz,
      read: true,
      driver,
    });
    await display.clear();
    await display.print('Hello');
    await display.repair();
    expect(await display.verify()).toBe(true);
    shows('Hello');
  }
});
