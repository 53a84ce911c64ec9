import { expect, it } from 'vitest';
import { expectGlass, flipped, generator, hex, measure, noise, open } from './rig.js';

it('repairs a healthy glass without changing a dot at any moment', async () => {
  let watch = () => {};
  const { lcd, display } = await open({ module: { onTrace: () => watch() } });
  await display.setScroll({ y: 3 });
  await display.draw(noise(1));
  const seen = new Set();
  watch = () => seen.add(hex(lcd.dots()));
  expect(await display.repair()).toBe(true);
  expect([...seen]).toEqual([hex(noise(1))]);
  expect(lcd.violations).toEqual([]);
});

it('rejects a failed frame with its cause, and restores before the next', async () => {
  const { lcd, display } = await open();
  lcd.faults.failTransfer({ after: 500 });
  await expect(display.draw(noise(1))).rejects.toMatchObject({ code: 'IO' });
  await display.draw(noise(1));
  expect(hex(lcd.dots())).toBe(hex(noise(1)));
});

it('finishes a reset that a failed transfer left asserted', async () => {
  const { lcd, display } = await open();
  lcd.faults.failTransfer({ after: 1 });
  await display.reset().catch(() => {});
  await display.draw(noise(1));
  expect(hex(lcd.dots())).toBe(hex(noise(1)));
});

it.each([
  ['damaged RAM', (faults) => faults.damageRam({ bytes: 3 })],
  ['a stray display-off', (faults) => faults.extraStrobe({ rs: 0, value: 0x3e })],
  ['a brown-out', (faults) => faults.brownOut()],
])('verify finds %s, and the next frame mends it', async (_, strike) => {
  const { lcd, display } = await open({ read: true, options: { idleSelects: undefined } });
  await display.draw(noise(1));
  expect(await display.verify()).toBe(true);
  strike(lcd.faults);
  expect(await display.verify()).toBe(false);
  await display.draw(noise(1));
  expectGlass(lcd, noise(1));
});

it('mends a stray start line, which no read can show, when it verifies', async () => {
  const { lcd, display } = await open({ read: true, options: { idleSelects: undefined } });
  await display.draw(noise(1));
  lcd.faults.extraStrobe({ rs: 0, value: 0xc7 });
  expect(hex(lcd.dots())).not.toBe(hex(noise(1)));
  await display.repair({ ifNeeded: true });
  expectGlass(lcd, noise(1));
});

it.each([false, true])(
  'repairs on a timer, reports failures, and stops at close (read: %s)',
  async (read) => {
    const errors = [];
    const options = { repairEveryMs: 1000, onError: (error) => errors.push(error.code) };
    const { lcd, display } = await open({ read, options });
    const tick = async () => {
      await lcd.clock.advance(1100);
      await display.setBacklight(true);
    };
    await display.draw(noise(1));
    lcd.faults.brownOut();
    await tick();
    expectGlass(lcd, noise(1));
    const { write } = lcd.gpio;
    lcd.gpio.write = () => {
      throw Object.assign(new Error('gone'), { code: 'IO' });
    };
    await lcd.clock.advance(1100);
    lcd.gpio.write = write;
    lcd.faults.damageRam();
    await tick();
    expect(errors).toEqual(['IO']);
    expect(hex(lcd.dots())).toBe(hex(noise(1)));
    await display.close();
    expect((await measure(lcd, () => lcd.clock.advance(5000))).portWrites).toBe(0);
  },
);

it('ends 1,000 seeded fault runs with the exact picture after one repair', async () => {
  const frames = Array.from({ length: 8 }, (_, seed) => noise(seed));
  const rigs = await Promise.all([
    open(),
    open({ module: { unwired: ['RST', 'RW'] } }),
    open({ read: true }),
    open({ read: true, module: { unwired: ['RST'] }, options: { busy: 'poll', busyTimeoutMs: 1 } }),
  ]);
  let damaged = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const below = generator(seed);
    // Polling is slow to emulate, so it gets one run in ten.
    const { lcd, display } = rigs[seed % 10 === 0 ? 3 : seed % 3];
    const { faults } = lcd;
    const after = below(1000);
    const midFrame = (strike) => {
      const { write } = lcd.gpio;
      let left = after * 3;
      lcd.gpio.write = (mask, levels) => {
        if (left-- === 0) strike();
        write.call(lcd.gpio, mask, levels);
      };
    };
    const kinds = [
      () => faults.extraStrobe({ after }),
      () => faults.loseStrobe({ after }),
      () => faults.flipBit({ after }),
      () => faults.failTransfer({ after: after * 3 }),
      () => midFrame(() => faults.brownOut()),
      () => midFrame(() => faults.unplug()),
      () => midFrame(() => faults.stickBusy()),
      () => midFrame(() => faults.damageRam()),
      () => midFrame(() => faults.extraStrobe({ rs: below(2), value: below(256) })),
    ];
    for (let count = 1 + below(2); count > 0; count--) kinds[below(kinds.length)]();
    const frame = flipped(frames[seed % 8], [below(128), below(64)]);
    await Promise.allSettled([display.setScroll({ y: below(64) }), display.draw(frame)]);
    delete lcd.gpio.write;
    faults.clear();
    if (hex(lcd.dots()) !== hex(frame)) damaged++;
    await display.repair({ ifNeeded: below(2) > 0 });
    expect(hex(lcd.dots()), `seed ${seed}`).toBe(hex(frame));
  }
  expect(damaged).toBeGreaterThan(500);
});
