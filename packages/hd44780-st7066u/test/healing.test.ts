import { describe, expect, test } from 'vitest';
import { ARROW, cellDots, HEART, rig, seeded, underlined, WIRINGS } from './rig.js';

const STATES = ['8-bit', '4-bit', ...Array(16).keys()];

describe.each([1, 0])('with DB0-3 reading %i', (unwiredData) => {
  test.each(STATES)('start-up works from interface state %s', async (interfaceState) => {
    for (const wiring of ['gpio4', 'gpio8', 'pcf8574']) {
      const { lcd, display } = await rig('RC0802A1', { wiring, interfaceState, unwiredData });
      await display.print('OK\n2');
      expect([lcd.lines(), lcd.displayOn]).toEqual([['OK      ', '2       '], true]);
      // A pending nibble may complete into an address that does not exist; nothing can avoid that.
      expect(lcd.violations.filter(({ rule }) => rule !== 'address-range')).toEqual([]);
    }
  });

  test.each(STATES)(
    'repair works from interface state %s, with the display never off or cleared',
    async (state) => {
      let watch = () => {};
      const { lcd, display, frame } = await rig('RC0802A1', {
        unwiredData,
        onTrace: (entry) => watch(entry),
      });
      await display.shiftDisplay(3);
      await display.draw(
        frame(['OK\x00', '2'], { glyphs: [HEART], cursor: { column: 1, row: 1, style: 'underline' } }),
      );
      const picture = lcd.dots();
      const nibbles = { '8-bit': [3, 8], '4-bit': [] }[state] ?? [state];
      for (const nibble of nibbles) lcd.faults.extraStrobe({ rs: 0, value: nibble << 4 });
      const seen = [];
      watch = ({ rs, value }) => seen.push(lcd.displayOn && (rs || value !== 0x01));
      await display.repair();
      expect(lcd.dots()).toEqual(picture);
      expect(seen.length).toBeGreaterThan(144);
      expect(seen.every(Boolean)).toBe(true);
    },
  );
});

test.each(WIRINGS)(
  'an I/O error at any byte over $wiring $i2cHz rejects, and the next frame is exact',
  async (wiring) => {
    const lines = ['new\x00text', 'line two'];
    for (let after = 0; ; after++) {
      const { lcd, display, frame } = await rig('RC0802A1', wiring);
      await display.draw(frame(['old\x01'], { glyphs: [undefined, ARROW] }));
      lcd.faults.failTransfer({ after });
      const error = await display.draw(frame(lines, { glyphs: [HEART] })).catch((error) => error);
      if (!error) return expect(after).toBeGreaterThan(40);
      expect(error).toMatchObject({ name: 'LcmError', code: 'IO' });
      // The same frame: a driver that trusted its shadow, or only sent the bytes again, would fail here.
      await display.draw(frame(lines));
      expect([after, lcd.lines(), lcd.displayOn]).toEqual([after, ['new\ue000text', 'line two'], true]);
      expect(cellDots(lcd, 3, 0)).toEqual(HEART);
      await display.print('N');
      expect(lcd.lines()[0][0]).toBe('N');
    }
  },
);

test.each(['RC0802A1', 'winstar-20x4'])(
  '%s shows the exact picture after one repair, in 1,000 fault runs',
  async (id) => {
    // A twin gets the same calls and no faults.
    const pairs = [];
    for (const [seed, wiring] of [
      ...WIRINGS,
      { wiring: 'gpio4', unwiredData: 0 },
      { read: true, driver: { busy: 'poll', busyTimeoutMs: 3 } },
    ].entries()) {
      const options = { ...wiring, seed, trace: false };
      pairs.push([await rig(id, options), await rig(id, { wiring: 'gpio8', trace: false })]);
    }
    let damaged = 0;
    for (let seed = 0; seed < 1000; seed++) {
      const below = seeded(seed);
      const [{ lcd, display }, twin] = pairs[seed % pairs.length];
      const { columns, rows } = display;
      const { faults } = lcd;
      const frame = {
        codes: Array.from({ length: columns * rows }, () => (below(4) ? 0x21 + below(90) : below(8))),
        glyphs: Array.from({ length: below(9) }, () => Array.from({ length: 8 }, () => below(32))),
        cursor: below(2) ? null : { column: below(columns), row: below(rows), style: 'underline' },
      };
      const steps = below(7) - 3;
      const kinds = [
        () => faults.extraStrobe({ rs: below(2), value: below(256) }),
        () => faults.extraStrobe({ after: below(frame.codes.length) }),
        () => faults.loseStrobe({ after: below(frame.codes.length) }),
        () => faults.flipBit({ after: below(frame.codes.length) }),
        () => faults.failTransfer({ after: below(frame.codes.length * 4) }),
        () => faults.brownOut(),
        () => faults.unplug(),
        () => faults.stickBusy(),
        () => faults.damageRam(),
      ];
      const strike = () => kinds[below(kinds.length)]();
      const update = (target) => Promise.allSettled([target.shiftDisplay(steps), target.draw(frame)]);
      for (let n = below(3); n >= 0; n--) strike();
      await update(display);
      await update(twin.display);
      if (below(3) === 0) strike();
      faults.clear();
      const intended = `${twin.lcd.dots().data}`;
      if (`${lcd.dots().data}` !== intended) damaged++;
      await display.repair({ ifNeeded: seed % 2 === 0 });
      expect([seed, lcd.codes().flat(), `${lcd.dots().data}`]).toEqual([seed, frame.codes, intended]);
    }
    expect(damaged).toBeGreaterThan(500);
  },
);

test.each(WIRINGS)(
  'a brown-out or unplugging in the middle of a frame is repaired, over $wiring $i2cHz',
  async (wiring) => {
    let watch = () => {};
    const { lcd, display, frame } = await rig('RC0802A1', { ...wiring, onTrace: () => watch() });
    for (let run = 0; run < 32; run++) {
      const lines = ['a', 'b'].map((letter) => (run % 2 ? letter : letter.toUpperCase()).repeat(8));
      let left = run >> 1;
      watch = () => left-- === 0 && lcd.faults[run % 2 ? 'brownOut' : 'unplug']();
      await display.draw(frame(lines)).catch(() => {});
      expect(left).toBeLessThan(0);
      lcd.faults.replug();
      await display.repair();
      expect([lcd.lines(), lcd.displayOn]).toEqual([lines, true]);
    }
  },
);

test('repairing a sound display never changes a cell, and puts the cursor back', async () => {
  const seen = new Set();
  let watch = () => {};
  const { lcd, display, shows } = await rig('winstar-20x4', { wiring: 'gpio8', onTrace: () => watch() });
  await display.print('one\ntwo\nthree\nfour');
  await display.setCursorStyle('underline');
  watch = () => seen.add(`${lcd.displayOn} ${lcd.lines()}`);
  await display.repair();
  expect([seen.size, underlined(lcd)]).toEqual([1, [[4, 3]]]);
  shows('one', 'two', 'three', 'four');
});

test('both halves of a 40x4 are repaired', async () => {
  const { lcd, display } = await rig('hd44780-40x4');
  await display.setGlyph(0, HEART);
  await display.print('a\x00\nb\nc\x00\nd');
  const picture = lcd.dots();
  lcd.faults.brownOut();
  lcd.faults.extraStrobe({ enable: 'E2', rs: 0, value: 0x20 });
  await display.repair();
  expect(lcd.dots()).toEqual(picture);
});

describe.each(['gpio4', 'gpio8', 'pcf8574'])('with reads over %s', (wiring) => {
  const open = async () => {
    const opened = await rig('RC0802A1', { wiring, read: true });
    await opened.display.print('sound');
    return opened;
  };

  test('a sound display verifies and is left alone', async () => {
    const { display, shows } = await open();
    expect([await display.verify(), await display.repair({ ifNeeded: true })]).toEqual([true, false]);
    await display.print('!');
    shows('sound!');
  });

  test.each([
    ['damaged RAM', (faults) => faults.damageRam()],
    ['a brown-out', (faults) => faults.brownOut()],
  ])('%s is found and repaired', async (_, strike) => {
    const { lcd, display } = await open();
    strike(lcd.faults);
    expect(await display.verify()).toBe(false);
    expect(await display.repair({ ifNeeded: true })).toBe(true);
    expect([await display.verify(), lcd.lines()[0], lcd.displayOn]).toEqual([true, 'sound   ', true]);
  });

  test.each([...Array(16).keys()])('stray nibble %i is undone without a blank moment', async (nibble) => {
    const { lcd, display, instructions } = await open();
    lcd.faults.extraStrobe({ rs: 0, value: nibble << 4 });
    const sent = await instructions(() => display.repair({ ifNeeded: true }));
    expect(sent.filter((value) => value === 0x01 || value >> 2 === 0x08 >> 2)).toEqual([]);
    expect([lcd.lines()[0], lcd.displayOn]).toEqual(['sound   ', true]);
  });

  test.each([0x08, 0x0f, 0x18, 0x07])(
    'stray instruction %i, which no read reveals, is undone too',
    async (value) => {
      const { lcd, display, shows } = await open();
      lcd.faults.extraStrobe({ rs: 0, value });
      if (wiring !== 'gpio8') lcd.faults.extraStrobe({ rs: 0, value: (value << 4) & 0xff });
      await display.repair({ ifNeeded: true });
      await display.print('!');
      shows('sound!');
      expect(underlined(lcd)).toEqual([]);
    },
  );
});

test('the timer repairs, reports its failures to onError, and stops on close', async () => {
  const errors = [];
  const { lcd, display } = await rig('RC0802A1', {
    wiring: 'pcf8574',
    driver: { repairEveryMs: 1000, onError: (error) => errors.push(error.code) },
  });
  await display.print('still');
  await display.setBacklight(false);
  lcd.faults.unplug();
  await lcd.clock.advance(2500);
  expect(errors).toEqual(['NO_ACKNOWLEDGE', 'NO_ACKNOWLEDGE']);
  lcd.faults.replug();
  await lcd.clock.advance(1000);
  expect([lcd.lines()[0], lcd.displayOn, lcd.backlight]).toEqual(['still   ', true, false]);
  await display.close();
  const { stats } = lcd;
  await lcd.clock.advance(5000);
  expect([lcd.stats, errors.length]).toEqual([stats, 2]);
});
