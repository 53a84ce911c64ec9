import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ARROW, BOX, cellDots, HEART, rig, seeded, underlined } from './rig.js';

const FULL = ['A', 'B', 'C', 'D'].map((letter) => letter.repeat(20));

describe('traffic', () => {
  test('a redraw at 100 kHz is one message, within 1.04 of 15.8 ms', async () => {
    const { lcd, display, frame, shows } = await rig();
    const [start, before] = [lcd.clock.now(), lcd.stats];
    await display.draw(frame(FULL));
    expect(lcd.clock.now() - start).toBeLessThanOrEqual(15.8e6 * 1.04);
    expect(lcd.stats.i2cMessages - before.i2cMessages).toBe(1);
    shows(...FULL);
  });

  test.each([
    ['nothing', () => {}],
    ['a shift', (display) => display.shiftDisplay(7)],
    ['a change of contrast', (display) => display.setContrast(1)],
    ['a rotation', (display) => display.setRotation(180)],
    ['a repair', (display) => display.repair()],
  ])(
    'after %s, a changed cell costs its two-byte address and one byte, and no change nothing',
    async (_, feature) => {
      const { lcd, display } = await rig();
      await feature(display);
      const codes = lcd.codes().flat();
      for (let cell = 0; cell < 80; cell++) {
        codes[(cell * 37) % 80] = 0x23;
        const before = lcd.stats;
        await display.draw({ codes });
        const after = lcd.stats;
        expect(after.controllerBytes - before.controllerBytes).toBeLessThanOrEqual(3);
        await display.draw({ codes, glyphs: [[]], cursor: null });
        expect([lcd.stats, lcd.codes().flat()]).toEqual([after, codes]);
      }
    },
  );

  test('old digits do not linger, and nothing is cleared to remove them', async () => {
    const { display, frame, shows, during } = await rig();
    await display.draw(frame(['V=10']));
    const sent = await during(() => display.draw(frame(['V=7'])));
    expect(sent.map(({ value }) => value)).toEqual([0x90, 0x02, 0x37, 0x20]);
    shows('V=7');
  });
});

describe('order', () => {
  test('overlapping updates do not garble each other', async () => {
    const { display, shows } = await rig();
    display.print('Hi');
    display.setContrast(0.5);
    display.setCursor(0, 1);
    display.print('Yo');
    await display.close();
    shows('Hi', 'Yo');
  });

  test('a line break after a full row does not skip a row, and the last row wraps to the first', async () => {
    const { display, shows } = await rig();
    await display.print(`${FULL[0]}\r\n${FULL.slice(1).join('')}z`);
    shows(`z${FULL[0].slice(1)}`, ...FULL.slice(1));
  });

  test('frames offered faster than the bus merge: the newest wins, with every glyph, and all settle', async () => {
    const { lcd, display, frame, shows } = await rig();
    const before = lcd.stats.i2cMessages;
    await Promise.all([
      display.draw(frame([], { glyphs: [HEART], cursor: { column: 6, row: 1, style: 'underline' } })),
      ...Array.from({ length: 1000 }, (_, n) => display.draw(frame([`${n}\x00`]))),
    ]);
    shows('999\ue000');
    expect([cellDots(lcd, 3, 0), underlined(lcd), lcd.stats.i2cMessages - before]).toEqual([
      HEART,
      [[6, 1]],
      1,
    ]);
  });

  test('two displays on one I2C bus, written at once, each get their own text', async () => {
    const one = await rig();
    const two = await rig({ address: 0x3d, i2c: one.lcd.i2c });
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
    const { lcd, display, frame } = await rig({ onTrace: () => watch() });
    const below = seeded(1);
    const look = () => [0, 1, 2, 3].map((x) => ({ code: lcd.codes()[0][x], dots: cellDots(lcd, x, 0) }));
    for (let round = 0; round < 60; round++) {
      const glyphs = [0, 1, 2].map(() => [HEART, ARROW, BOX][below(3)]);
      const line = [0, 1, 2, 3].map(() => '\x00\x01\x02a'[below(4)]).join('');
      const [before, seen] = [look(), []];
      watch = () => seen.push(look());
      await display.draw(frame([line], { glyphs }));
      const after = look();
      const wrong = seen.flatMap((cells) =>
        cells.filter((cell, x) => {
          // A cell that keeps its slot changes with it, row by row.
          if (before[x].code === after[x].code || cell.code === 0x20) return false;
          return ![before[x], after[x]].some(({ dots }) => `${dots}` === `${cell.dots}`);
        }),
      );
      expect(wrong).toEqual([]);
      expect(after.map(({ code }) => code)).toEqual(frame([line]).codes.slice(0, 4));
    }
  });
});

test('any mix of features and frames leaves the shadow equal to the chip, and the next frame right', async () => {
  const call = (name, ...args) => fc.tuple(fc.constant(name), ...args);
  const steps = fc.integer({ min: -96, max: 96 });
  const glyph = fc.array(fc.nat(31), { minLength: 8, maxLength: 8 });
  const text = fc.string({ unit: fc.constantFrom(...'ab \n\r\x01'), maxLength: 110, size: 'max' });
  const anyFrame = fc.record({
    codes: fc.array(fc.constantFrom(0, 1, 2, 0x20, 0x20, 0x41), { minLength: 80, maxLength: 80 }),
    glyphs: fc.tuple(glyph, glyph, glyph),
    cursor: fc.constantFrom(undefined, null, { column: 19, row: 0, style: 'underline' }),
  });
  const anyCall = fc.oneof(
    call('draw', anyFrame),
    call('print', text, fc.record({ wrap: fc.boolean() })),
    call('setEntryMode', fc.record({ direction: fc.constantFrom('left-to-right', 'right-to-left') })),
    call('setCursor', fc.nat(19), fc.constant(0)),
    call('setCursorStyle', fc.constantFrom('none', 'underline')),
    call('moveCursor', steps),
    call('shiftDisplay', steps),
    call('setGlyph', fc.nat(7), glyph),
    call('setIcons', fc.nat(23), fc.nat(31)),
    call('setRotation', fc.constantFrom(0, 180)),
    call('setGlyphHeight', fc.constantFrom(1, 1, 2, 3, 4)),
    call('setStartLine', fc.nat(63)),
    call('setFrameRate', fc.integer({ min: 30, max: 200 })),
    fc.tuple(fc.constantFrom('setInverse', 'setSleep'), fc.boolean()),
    fc.constantFrom(['clear'], ['home'], ['repair'], ['repair', { reset: true }], ['setContrast', 0.9]),
  );
  const property = fc.asyncProperty(
    fc.array(anyCall, { maxLength: 20, size: 'max' }),
    anyFrame,
    async (calls, frame) => {
      const { lcd, display } = await rig({ i2cHz: 400_000, trace: false });
      const fit = (next) => ({ ...next, codes: next.codes.slice(0, 20 * display.rows) });
      await Promise.all(
        calls.map(([name, ...args]) =>
          name === 'draw' ? display.draw(fit(args[0])) : display[name](...args),
        ),
      );
      await display.setSleep(false);
      const mixed = [lcd.dots(), lcd.readings()];
      lcd.faults.brownOut();
      await display.repair();
      expect([lcd.dots(), lcd.readings()]).toEqual(mixed);

      await display.draw(fit({ ...frame, cursor: null }));
      expect(lcd.codes().flat()).toEqual(fit(frame).codes);
      await Promise.all([
        display.setInverse(false),
        display.setStartLine(0),
        display.setRotation(0),
        display.setGlyphHeight(1),
      ]);
      for (let column = 0; column < 20; column++) {
        const rows = frame.glyphs[frame.codes[column]];
        if (rows) expect(cellDots(lcd, column, 0)).toEqual(rows);
      }
      expect(lcd.violations).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 3602, numRuns: 120 });
});
