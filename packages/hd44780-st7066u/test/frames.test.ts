import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ARROW, BOX, cellDots, HEART, rig, seeded, underlined } from './rig.js';

const FULL = ['A', 'B', 'C', 'D'].map((letter) => letter.repeat(20));

describe('traffic', () => {
  // Bus time is counted to the end of the last byte's busy time, which closing waits out.
  async function redraw(options) {
    const { lcd, display, frame, shows } = await rig('winstar-20x4', options);
    await display.draw(frame(['x']));
    await lcd.clock.advance(1);
    const [start, before] = [lcd.clock.now(), lcd.stats];
    await display.draw(frame(FULL));
    const counts = Object.entries(lcd.stats).map(([name, count]) => [name, count - before[name]]);
    await display.close();
    shows(...FULL);
    return { ms: (lcd.clock.now() - start) / 1e6, ...Object.fromEntries(counts) };
  }

  test('a 20x4 redraw over a PCF8574 at 100 kHz is one message, within 1.04 of 28.8 ms', async () => {
    const { ms, i2cMessages, controllerBytes } = await redraw({ wiring: 'pcf8574' });
    expect([i2cMessages, controllerBytes]).toEqual([1, 81]);
    expect(ms).toBeLessThanOrEqual(28.8 * 1.04);
  });

  test('a 20x4 redraw over 4-bit GPIO at 270 kHz is within 1.10 of 3.44 ms and 350 port writes', async () => {
    const { ms, portWrites } = await redraw({ oscillatorKhz: 270, driver: { oscillatorKhz: 270 } });
    expect(portWrites).toBeLessThanOrEqual(350);
    expect(ms).toBeLessThanOrEqual(3.44 * 1.1);
  });

  test.each([
    ['nothing', () => {}],
    ['a shift', (display) => display.shiftDisplay(7)],
    ['a glyph', (display) => display.setGlyph(0, HEART)],
    ['a repair', (display) => display.repair()],
    [
      'right-to-left auto-shift',
      (display) => {
        display.setEntryMode({ direction: 'right-to-left', autoShift: true });
        return display.print('abc');
      },
    ],
  ])('after %s, any one changed cell costs at most 2 bytes and no change costs none', async (_, feature) => {
    const { lcd, display } = await rig('winstar-20x4', { wiring: 'pcf8574' });
    await feature(display);
    const codes = lcd.codes().flat();
    for (let cell = 0; cell < 80; cell++) {
      codes[(cell * 37) % 80] = 0x23;
      const before = lcd.stats;
      await display.draw({ codes });
      const after = lcd.stats;
      expect(after.controllerBytes - before.controllerBytes).toBeLessThanOrEqual(2);
      await display.draw({ codes, glyphs: [undefined, []], cursor: null });
      expect([lcd.stats, lcd.codes().flat()]).toEqual([after, codes]);
    }
  });

  test('the two chips of a 40x4 are written in turns, in about the time of one', async () => {
    const { lcd, display, frame } = await rig('hd44780-40x4');
    const start = lcd.clock.now();
    await display.draw(frame(FULL.map((line) => line + line)));
    expect(lcd.clock.now() - start).toBeLessThan(80 * 61_200 * 1.15);
    expect(lcd.violations).toEqual([]);
  });
});

describe('order', () => {
  test('frames offered faster than the bus merge: the newest wins, with every glyph, and all settle', async () => {
    const { lcd, display, frame, shows, during } = await rig('RC0802A1');
    const sent = await during(() =>
      Promise.all([
        display.draw(frame([], { glyphs: [HEART], cursor: { column: 6, row: 1, style: 'underline' } })),
        ...Array.from({ length: 1000 }, (_, n) => display.draw(frame([`${n}\x00`]))),
      ]),
    );
    shows('999\ue000');
    expect([cellDots(lcd, 3, 0), underlined(lcd)]).toEqual([HEART, [[6, 1]]]);
    expect(sent.length).toBeLessThan(16);
  });

  test('frames do not merge across another call, and are copied at once', async () => {
    const { display, frame, shows } = await rig('RC0802A1');
    const reused = frame(['first']);
    display.draw(frame(['zero']));
    display.shiftDisplay(1);
    display.draw(reused);
    reused.codes.fill(0x21);
    await display.shiftDisplay(1);
    shows(' first');
  });

  test('a frame without a cursor leaves it in place; null hides it', async () => {
    const { lcd, display, frame } = await rig('RC0802A1');
    await display.draw(frame([], { cursor: { column: 2, row: 1, style: 'underline' } }));
    await display.draw(frame(['abc']));
    expect(underlined(lcd)).toEqual([[2, 1]]);
    await display.draw(frame(['abc'], { cursor: null }));
    expect(underlined(lcd)).toEqual([]);
  });

  test('a frame drawn asleep shows on waking, and the backlight is its own matter', async () => {
    const { lcd, display, frame, shows } = await rig('RC0802A1', { wiring: 'pcf8574' });
    await display.setSleep(true);
    await display.draw(frame(['night']));
    await display.repair();
    expect([lcd.displayOn, lcd.backlight]).toEqual([false, true]);
    await display.setBacklight(false);
    await display.setSleep(false);
    shows('night');
    expect(lcd.backlight).toBe(false);
  });

  test('two displays on one I2C bus, written at once, each get their own text', async () => {
    const one = await rig('RC0802A1', { wiring: 'pcf8574' });
    const two = await rig('winstar-20x4', { wiring: 'mcp23008', i2c: one.lcd.i2c });
    const calls = [one, two].flatMap(({ display }, n) => [
      display.print('old'),
      display.clear(),
      display.print(`lcd ${n}`),
    ]);
    await Promise.all([...calls, one.display.repair(), two.display.print('!')]);
    one.shows('lcd 0');
    two.shows('lcd 1!');
  });

  test('while slots change hands, no cell shows a glyph meant for another', async () => {
    let watch = () => {};
    const { lcd, display, frame } = await rig('RC0802A1', { onTrace: () => watch() });
    const below = seeded(1);
    const look = () => [0, 1, 2, 3].map((x) => ({ code: lcd.codes()[0][x], dots: cellDots(lcd, x, 0) }));
    for (let round = 0; round < 150; round++) {
      const glyphs = [0, 1, 2].map(() => [HEART, ARROW, BOX][below(3)]);
      const line = [0, 1, 2, 3].map(() => '\x00\x01\x02\x09a'[below(5)]).join('');
      const [before, seen] = [look(), []];
      watch = () => seen.push(look());
      await display.draw(frame([line], { glyphs }));
      const after = look();
      const slot = ({ code }) => (code < 16 ? code & 7 : code);
      const wrong = seen.flatMap((cells) =>
        cells.filter((cell, x) => {
          // A cell that keeps its slot changes with it, row by row.
          if (slot(before[x]) === slot(after[x]) || cell.code === 0x20) return false;
          return ![before[x], after[x]].some(({ dots }) => `${dots}` === `${cell.dots}`);
        }),
      );
      expect(wrong).toEqual([]);
      expect(after.map(({ code }) => code)).toEqual(frame([line]).codes.slice(0, 4));
    }
  });
});

describe.each([
  ['RC0802A1', { wiring: 'pcf8574', i2cHz: 400_000 }],
  ['winstar-20x4', { wiring: 'gpio4' }],
  ['hd44780-16x1', { wiring: 'gpio8' }],
  ['hd44780-16x1', { layout: 'linear', driver: { split: false } }],
  ['hd44780-16x4', { driver: { busy: 'poll' } }],
  ['hd44780-40x4', { wiring: 'gpio4' }],
])('any mix of features and frames on %s %o', (id, options) => {
  const [columns, rows] = (id.match(/(\d+)x(\d)/)?.slice(1) ?? [8, 2]).map(Number);
  const call = (name, ...args) => fc.tuple(fc.constant(name), ...args);
  const [column, row] = [fc.nat(columns - 1), fc.nat(rows - 1)];
  const steps = fc.integer({ min: -80, max: 80 });
  const glyph = fc.array(fc.nat(31), { minLength: 8, maxLength: 8 });
  const text = fc.string({ unit: fc.constantFrom(...'ab \n\r\x01'), maxLength: 90, size: 'max' });
  const direction = fc.constantFrom('left-to-right', 'right-to-left');
  const draw = call(
    'draw',
    fc.record({
      codes: fc.array(fc.constantFrom(0, 1, 2, 0x20, 0x20, 0x41), {
        minLength: columns * rows,
        maxLength: columns * rows,
      }),
      glyphs: fc.tuple(glyph, glyph, glyph),
      cursor: fc.constantFrom(undefined, null, { column: columns - 1, row: rows - 1, style: 'underline' }),
    }),
  );
  const anyCall = fc.oneof(
    draw,
    call('print', text, fc.record({ wrap: fc.boolean() })),
    call('setEntryMode', fc.record({ direction, autoShift: fc.boolean() })),
    call('setCursor', column, row),
    call('setCursorStyle', fc.constantFrom('none', 'underline')),
    call('moveCursor', steps),
    call('shiftDisplay', steps),
    call('setGlyph', fc.nat(7), glyph),
    fc.constantFrom(['clear'], ['home'], ['repair'], ['readStatus'], ['readCodes']),
  );

  test('leaves the shadow equal to the chip, and the next frame right', async () => {
    const property = fc.asyncProperty(
      fc.array(anyCall, { maxLength: 14, size: 'max' }),
      draw,
      async (calls, [, frame]) => {
        const { lcd, display } = await rig(id, { ...options, read: true, trace: false });
        await Promise.all(calls.map(([name, ...args]) => display[name](...args)));
        const mixed = lcd.dots();
        expect(await display.verify()).toBe(true);
        await display.repair();
        expect(lcd.dots()).toEqual(mixed);

        await display.draw({ ...frame, cursor: null });
        expect(lcd.codes().flat()).toEqual(frame.codes);
        for (const slot of [0, 1, 2]) {
          const cell = frame.codes.indexOf(slot);
          if (cell >= 0)
            expect(cellDots(lcd, cell % columns, Math.floor(cell / columns))).toEqual(frame.glyphs[slot]);
        }
        expect(lcd.violations).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 44780, numRuns: 40 });
  });
});
