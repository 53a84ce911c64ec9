import { Ist3602, RX2004B } from '@lcm/ist3602';
import { describe, expect, test } from 'vitest';
import { cellDots, connect, HEART, rig, seeded } from './rig.js';

const TEST_MODE = [0x23, 0x88, 0x88, 0x88, 0x88];

/** Sends instruction bytes behind the driver's back. */
const meddle = (lcd, bytes) => lcd.i2c.write(0x3c, Uint8Array.from(bytes.flatMap((byte) => [0x80, byte])));

describe.each([
  ['table 1, at icon RAM', [0x21, 0x40]],
  ['table 2', [0x22]],
  ['table 3', [0x23]],
  ['decrement, shifted', [0x04, 0x18]],
  ['half a DDRAM address', [0x90]],
  ['half a CGRAM address', [0x91]],
  ['half a contrast', [0x23, 0x81]],
  ['half a start line', [0x23, 0x82]],
  ['half a power-loss setting', [0x23, 0x11]],
  ['one 0x88', TEST_MODE.slice(0, 2)],
  ['three 0x88', TEST_MODE.slice(0, 4)],
  ['test mode', TEST_MODE],
  ['a frame divider with no operand', [...TEST_MODE, 0xb2]],
  ['a frame divider with one operand', [...TEST_MODE, 0x28, 0xb2, 0x10]],
])('from %s', (_, bytes) => {
  test('repair restores everything, with the glass never blank and the voltage never high', async () => {
    let watch = () => {};
    const { lcd, display, frame } = await rig({ onTrace: () => watch() });
    await display.setIcons(1, 9);
    await display.draw(
      frame(['OK\x00', '', '', 'end'], {
        glyphs: [HEART],
        cursor: { column: 1, row: 1, style: 'underline' },
      }),
    );
    const before = [lcd.dots(), lcd.readings()];
    await meddle(lcd, bytes);
    const seen = [];
    watch = () => seen.push(lcd.displayOn && lcd.readings().v0 <= 8 && lcd.lines()[3].includes('nd'));
    await display.repair();
    expect([lcd.dots(), lcd.readings()]).toEqual(before);
    expect(new Set(seen)).toEqual(new Set([true]));
  });

  test('a restarted program starts cleanly without the reset line', async () => {
    const { lcd, display } = await rig();
    await display.print('garbage');
    await meddle(lcd, bytes);
    lcd.reopen();
    await (await Ist3602.open(connect(lcd), RX2004B)).print('OK');
    expect([lcd.lines().join('').trimEnd(), lcd.displayOn]).toEqual(['OK', true]);
  });
});

test.each([
  ['a frame', (display, frame) => display.draw(frame), 40],
  ['a change of frame rate', (display) => display.setFrameRate(60), 20],
  ['a change of contrast', (display) => display.setContrast(1), 6],
  ['a clear', (display) => display.clear(), 3],
  ['a repair', (display) => display.repair(), 400],
])('an I/O error at any byte of %s rejects, and the next frame is exact', async (_, action, bytes) => {
  for (let after = 0; ; after++) {
    const { lcd, display, frame } = await rig({ trace: false });
    const next = frame(['new\x00text', 'line two'], { glyphs: [HEART] });
    lcd.faults.failTransfer({ after });
    const error = await action(display, next).then(
      () => {},
      (error) => error,
    );
    if (!error) return expect(after).toBeGreaterThan(bytes);
    expect(error).toMatchObject({ name: 'LcmError', code: 'IO' });
    await display.draw(next);
    expect([after, lcd.codes().flat(), cellDots(lcd, 3, 0)]).toEqual([after, next.codes, HEART]);
  }
});

test('the RX2004B shows the exact picture after one repair, in 1,000 fault runs', async () => {
  // A twin gets the same calls and no faults.
  const pairs = [];
  for (const [seed, wiring] of [{}, { i2cHz: 400_000 }, { lines: true }].entries()) {
    pairs.push([await rig({ ...wiring, seed, trace: false }), await rig({ trace: false })]);
  }
  const state = (lcd) => JSON.stringify([`${lcd.dots().data}`, lcd.readings()]);
  let damaged = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const below = seeded(seed);
    const [{ lcd, display }, twin] = pairs[seed % pairs.length];
    const { faults } = lcd;
    const frame = {
      codes: Array.from({ length: 80 }, () => (below(4) ? 0x21 + below(90) : below(8))),
      glyphs: Array.from({ length: below(9) }, () => Array.from({ length: 8 }, () => below(32))),
      cursor: below(2) ? null : { column: below(20), row: below(4), style: 'underline' },
    };
    const [name, ...args] = [
      ['shiftDisplay', below(7) - 3],
      ['setContrast', below(11) / 10],
      ['setFrameRate', 30 + below(170)],
      ['setRotation', below(2) * 180],
      ['setIcons', below(24), below(32)],
    ][below(5)];
    // Half of the armed faults strike the instructions that come before the frame.
    const after = () => below(below(2) ? 24 : 200);
    const kinds = [
      () => faults.extraStrobe({ after: after() }),
      () => faults.loseStrobe({ after: after() }),
      () => faults.flipBit({ after: after() }),
      () => faults.failTransfer({ after: after() }),
      () => faults.brownOut(),
      () => faults.unplug(),
      () => faults.damageRam(),
    ];
    const strike = () => kinds[below(kinds.length)]();
    const update = (target) => Promise.allSettled([target[name](...args), target.draw(frame)]);
    for (let n = below(3); n >= 0; n--) strike();
    await update(display);
    await update(twin.display);
    if (below(3) === 0) strike();
    faults.clear();
    const intended = state(twin.lcd);
    if (state(lcd) !== intended) damaged++;
    await display.repair();
    expect([seed, lcd.codes().flat(), state(lcd)]).toEqual([seed, frame.codes, intended]);
  }
  expect(damaged).toBeGreaterThan(500);
});

test('a brown-out or unplugging in the middle of a frame is repaired', async () => {
  let watch = () => {};
  const { lcd, display, frame } = await rig({ onTrace: () => watch() });
  for (let run = 0; run < 80; run++) {
    const next = frame(Array(4).fill((run % 2 ? 'a' : 'B').repeat(20)));
    let left = run;
    watch = () => left-- === 0 && lcd.faults[run % 2 ? 'brownOut' : 'unplug']();
    await display.draw(next).catch(() => {});
    expect(left).toBeLessThan(0);
    lcd.faults.replug();
    await display.repair();
    expect([lcd.codes().flat(), lcd.displayOn]).toEqual([next.codes, true]);
  }
});

test('the reset line is used only on request, or after two failed repairs in a row', async () => {
  const { lcd, bus, display, shows } = await rig({ lines: true });
  await display.print('kept');
  const pulses = [];
  const setLine = bus.setLine.bind(bus);
  bus.setLine = (line, active) => {
    if (active) pulses.push(line);
    return setLine(line, active);
  };
  for (const [failures, expected] of [
    [0, []],
    [1, []],
    [2, ['RST']],
    [0, ['RST']],
  ]) {
    lcd.faults.unplug();
    for (let n = 0; n < failures; n++)
      await expect(display.repair()).rejects.toMatchObject({ code: 'NO_ACKNOWLEDGE' });
    lcd.faults.replug();
    await display.repair();
    expect(pulses).toEqual(expected);
    shows('kept');
  }
  await display.repair({ reset: true });
  expect(pulses).toEqual(['RST', 'RST']);
});

test('the timer repairs, reports its failures to onError, and stops on close', async () => {
  const errors = [];
  const { lcd, display, shows } = await rig({
    driver: { repairEveryMs: 1000, onError: (error) => errors.push(error.code) },
  });
  await display.print('still');
  lcd.faults.unplug();
  await lcd.clock.advance(2500);
  expect(errors).toEqual(['NO_ACKNOWLEDGE', 'NO_ACKNOWLEDGE']);
  lcd.faults.replug();
  await lcd.clock.advance(1000);
  shows('still');
  await display.close();
  const { stats } = lcd;
  await lcd.clock.advance(5000);
  expect([lcd.stats, errors.length]).toEqual([stats, 2]);
});
