import { GpioBus } from '@lcm/bus-gpio';
import { Z24064R } from '@lcm/ra8820';
import { Ra8820Text } from '@lcm/ra8820/text';
import { expect, it } from 'vitest';
import { blank, expectGlass, generator, hex, lettered, measure, noise, open, pasted, solid } from './rig.js';

const mixed = lettered(noise(1), '電話 128', 16, 8);

async function openMixed(setup) {
  const rig = await open(setup);
  await rig.display.draw(noise(1));
  await rig.display.print('電話 128', { x: 16, y: 8 });
  return rig;
}

it.each(['gpio8', 'gpio4'])(
  'repairs a healthy glass on a timer without changing a dot (%s)',
  async (wiring) => {
    let watch = () => {};
    const { lcd } = await openMixed({
      module: { wiring, onTrace: (entry) => watch(entry) },
      options: { repairEveryMs: 1000 },
    });
    const seen = new Set();
    let count = 0;
    watch = ({ rs }) => (count++ % 16 === 0 || !rs) && seen.add(hex(lcd.dots()));
    await lcd.clock.advance(1500);
    expect(count).toBeGreaterThan(1800);
    expect([...seen]).toEqual([hex(mixed)]);
    expect(lcd.violations).toEqual([]);
  },
);

it.each([
  ['gpio8', 1],
  ['gpio4', 1],
  ['gpio4', 2],
  ['gpio4', 3],
])(
  'gets back in step on %s, %i strobes out, with neither reads nor a reset line',
  async (wiring, strobes) => {
    const { lcd, display } = await openMixed({ module: { wiring, unwired: ['RST'] } });
    for (let value = 0; value < 256; value += 16) {
      for (let i = 0; i < strobes; i++) lcd.faults.extraStrobe({ rs: 0, value: i === 1 ? 0 : value });
      lcd.faults.damageRam({ bytes: 50 });
      await display.repair();
      expect(hex(lcd.dots()), `stray ${value}`).toBe(hex(mixed));
    }
  },
);

it('takes over from a program that died between an address and its value, or in a two-byte code', async () => {
  const { lcd, display } = await open({ module: { unwired: ['RST'] } });
  await display.writeRegister('LCR', { CG: 1 });
  lcd.faults.extraStrobe({ rs: 1, value: 0xb9 });
  lcd.faults.extraStrobe({ rs: 0, value: 0x00 });
  lcd.reopen();
  const next = await Ra8820Text.open(new GpioBus(lcd.gpio), Z24064R);
  await next.print('q電');
  expect(hex(lcd.dots())).toBe(hex(lettered(blank(), 'q電', 0, 0)));
});

it('restores characters that cover each other in part, and dots that cover those', async () => {
  const { lcd, display } = await open();
  let picture = blank();
  for (const [text, x, y] of [
    ['電', 8, 0],
    ['話', 0, 5],
    ['真', 16, 9],
    ['電', 8, 0],
    ['a', 16, 3],
  ]) {
    await display.print(text, { x, y });
    picture = lettered(picture, text, x, y);
  }
  await display.drawAt(solid(0x55, 16, 2), { x: 8, y: 10 });
  lcd.faults.brownOut();
  await display.repair();
  expectGlass(lcd, pasted(picture, solid(0x55, 16, 2), 8, 10));
});

it('restores only the text that still shows, however much was printed', async () => {
  const { lcd, display } = await open();
  const repairCost = async (count) => {
    for (let i = 0; i < count; i++) await display.print(`${1000 + i}`, { x: 0, y: 0 });
    return (await measure(lcd, () => display.repair())).bytes;
  };
  expect(await repairCost(500)).toBeLessThanOrEqual((await repairCost(1)) + 8);
  expectGlass(lcd, lettered(blank(), '1000', 0, 0));
});

it.each([
  ['damaged dots', (faults) => faults.damageRam({ bytes: 100 })],
  ['one damaged byte of a ROM character', (faults) => faults.extraStrobe({ rs: 1, value: 0xff })],
  ['a stray address', (faults) => faults.extraStrobe({ rs: 0, value: 0x00 })],
  ['a changed register', (faults) => [0x58, 0x04].map((value) => faults.extraStrobe({ rs: 0, value }))],
  ['a brown-out', (faults) => faults.brownOut()],
])('verify finds %s, and the next change mends it without a reset', async (_, strike) => {
  const { lcd, display } = await openMixed({ read: true });
  expect(await display.verify()).toBe(true);
  await display.setCursor({ x: 24, y: 12 });
  strike(lcd.faults);
  lcd.faults.clear();
  expect(await display.verify()).toBe(false);
  expect((await measure(lcd, () => display.setDisplay(true))).ms).toBeLessThan(100);
  expect(hex(lcd.dots())).toBe(hex(mixed));
});

it('uses the reset line when asked, and when the registers read back wrong after a gentle repair', async () => {
  const { lcd, display } = await openMixed({ read: true });
  expect((await measure(lcd, () => display.repair({ reset: true }))).ms).toBeGreaterThan(350);
  expectGlass(lcd, mixed);
  lcd.faults.loseStrobe({ after: 20 });
  expect((await measure(lcd, () => display.repair())).ms).toBeGreaterThan(350);
  expect(hex(lcd.dots())).toBe(hex(mixed));
});

it('rejects a failed frame with its cause, and restores before the next', async () => {
  const { lcd, display } = await open();
  lcd.faults.failTransfer({ after: 500 });
  await expect(display.draw(noise(1))).rejects.toMatchObject({ code: 'IO' });
  await display.print('電話 128', { x: 16, y: 8 });
  expect(hex(lcd.dots())).toBe(hex(mixed));
});

it.each([false, true])(
  'repairs on a timer, reports failures, and stops at close (read: %s)',
  async (read) => {
    const errors = [];
    const options = { repairEveryMs: 1000, onError: (error) => errors.push(error.code) };
    const { lcd, display } = await openMixed({ read, options });
    lcd.faults.stickBusy();
    await lcd.clock.advance(1900);
    expect(errors).toEqual(['TIMEOUT']);
    lcd.faults.clear();
    lcd.faults.brownOut();
    await lcd.clock.advance(1900);
    expect(hex(lcd.dots())).toBe(hex(mixed));
    expect(errors).toEqual(['TIMEOUT']);
    await display.close();
    expect((await measure(lcd, () => lcd.clock.advance(5000))).portWrites).toBe(0);
  },
);

it('ends 1,000 seeded fault runs with the exact picture after one repair', async () => {
  const frames = Array.from({ length: 11 }, (_, seed) => noise(seed));
  const options = { busyTimeoutMs: 1 };
  const rigs = await Promise.all([
    open({ options }),
    open({ options, module: { unwired: ['RST', 'BUSY'] } }),
    open({ options, read: true }),
    open({ options: { ...options, busy: 'poll' }, read: true, module: { mpu: '6800', unwired: ['RST'] } }),
    open({ options, module: { wiring: 'gpio4', unwired: ['RST'] } }),
  ]);
  let damaged = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const below = generator(seed);
    const { lcd, display } = rigs[seed % rigs.length];
    const { faults } = lcd;
    // Half of the faults strike among the register writes and the text, where they do the most harm.
    const after = below(2) ? below(40) : below(1900);
    const midFrame = (strike) => {
      const { write } = lcd.gpio;
      let left = after * 2;
      lcd.gpio.write = (mask, levels) => {
        if (left-- === 0) strike();
        write.call(lcd.gpio, mask, levels);
      };
    };
    const kinds = [
      () => faults.extraStrobe({ after }),
      () => faults.loseStrobe({ after }),
      () => faults.flipBit({ after }),
      () => faults.failTransfer({ after: after * 2 }),
      () => midFrame(() => faults.brownOut()),
      () => midFrame(() => faults.unplug()),
      () => midFrame(() => faults.stickBusy()),
      () => midFrame(() => faults.damageRam({ bytes: 30 })),
      () => midFrame(() => faults.extraStrobe({ rs: below(2), value: below(256) })),
    ];
    for (let count = 1 + below(2); count > 0; count--) kinds[below(kinds.length)]();
    const [frame, x, y, bold] = [frames[seed % 11], below(20) * 8, below(49), below(2) > 0];
    await Promise.allSettled([
      display.print('傳真 a', { x: 8, y: below(49) }),
      display.draw(frame),
      display.print('電話 1', { x, y, bold }),
    ]);
    delete lcd.gpio.write;
    faults.clear();
    const picture = hex(lettered(frame, '電話 1', x, y, { bold }));
    if (hex(lcd.dots()) !== picture) damaged++;
    await display.repair({ ifNeeded: below(2) > 0 });
    expect(hex(lcd.dots()) === picture, `seed ${seed}`).toBe(true);
  }
  expect(damaged).toBeGreaterThan(400);
});
