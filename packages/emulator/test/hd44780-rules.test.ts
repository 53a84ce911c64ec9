import { describe, expect, it } from 'vitest';
import { PinHost } from './pin-host.js';

// Each of these keeps every rule by a wide margin but its own, for which it allows `ns`.
const PIN_RULES = {
  'cycle-time': (host, ns) => {
    host
      .release()
      .set({ RW: 1 })
      .wait(1000)
      .set({ E: 1 })
      .wait(ns - 20);
    host.set({ E: 0 }).wait(20).set({ E: 1 });
  },
  'pulse-width': (host, ns) => host.set({ E: 1 }).wait(ns).set({ E: 0 }),
  'address-setup': (host, ns) => host.set({ RS: 1 }).wait(ns).set({ E: 1 }),
  'address-hold': (host, ns) => host.strobe(1, 0x41).wait(ns).set({ RS: 0 }),
  'data-setup': (host, ns) => host.set({ E: 1 }).wait(1000).set({ DB: 0x80 }).wait(ns).set({ E: 0 }),
  'data-hold': (host, ns) => host.strobe(1, 0x41).wait(ns).set({ DB: 0x42 }),
  'read-access': (host, ns) => host.release().set({ RW: 1 }).wait(1000).set({ E: 1 }).wait(ns).sample(),
};

// In the order above. RC0802A1 section 9, Winstar section 12, HD44780U pages 52 and 49.
const PIN_TIMES = [
  ['RC0802A1', undefined, [1200, 140, 0, 10, 40, 10, 100]],
  ['winstar-20x4', undefined, [1200, 140, 0, 10, 40, 10, 100]],
  ['hd44780-16x2', undefined, [500, 230, 40, 10, 80, 10, 160]],
  ['hd44780-16x2', 'hd44780-3v', [1000, 450, 60, 20, 195, 10, 360]],
];

describe.each(PIN_TIMES)('pin times of %s (variant %s)', (id, variant, times) => {
  const cases = Object.keys(PIN_RULES).map((rule, index) => [rule, times[index]]);

  it.each(cases)('%s is quiet at %i ns and caught below', (rule, required) => {
    const run = (ns) => {
      const host = new PinHost(id, { variant }).start();
      PIN_RULES[rule](host, ns);
      return host.lcd;
    };
    expect(run(required).violations).toEqual([]);
    if (required === 0) return;
    const lcd = run(required - 1);
    expect(lcd.violations).toEqual([
      { rule, timeNs: lcd.clock.now(), measured: required - 1, required, message: expect.any(String) },
    ]);
  });
});

describe('edges', () => {
  it('reports RS changing while E is high', () => {
    const host = new PinHost().start().set({ E: 1 }).wait(300).set({ RS: 1 });
    expect(host.lcd.violations).toMatchObject([{ rule: 'address-setup', measured: -300, required: 0 }]);
  });

  it('latches the old data when data and E change in one write', () => {
    const host = new PinHost().start().set({ RS: 1, DB: 0x41 }).wait(100).set({ E: 1 }).wait(500);
    host.set({ E: 0, DB: 0x42 });
    expect([host.rows[0], host.rules]).toEqual(['A', ['data-hold']]);
  });

  it('says both figures in the message', () => {
    const host = new PinHost().start().set({ E: 1 }).wait(90).set({ E: 0 });
    expect(host.lcd.violations[0].message).toBe('E was high for 90 ns; at least 140 ns is required');
  });

  it('gives no valid data before the access time', () => {
    const host = new PinHost().start().release().set({ RW: 1 }).wait(100).set({ E: 1 }).wait(99);
    expect([host.sample(), host.wait(1).sample()]).toEqual([0xff, 0x00]);
  });

  it('keeps the first thousand violations and counts the rest', () => {
    const host = new PinHost().start().set({ DB: 0x80 });
    for (let i = 0; i < 1500; i++) host.wait(1e5).set({ E: 1 }).set({ E: 0 });
    expect([host.lcd.violations.length, host.lcd.violationCount]).toEqual([1000, 1500]);
  });
});

describe('bus contention', () => {
  it('is reported once when the host keeps driving during a read', () => {
    const host = new PinHost().start().set({ RW: 1 }).wait(100).set({ E: 1 }).wait(500).set({ E: 0 });
    expect(host.rules).toEqual(['bus-contention']);
  });

  it.each([
    [9, ['bus-contention']],
    [10, []],
  ])('when the host takes the lines back after %i ns gives %j', (ns, rules) => {
    const host = new PinHost().start().release().set({ RW: 1 }).wait(100).set({ E: 1 }).wait(500);
    expect(host.set({ E: 0 }).wait(ns).take().rules).toEqual(rules);
  });

  it('is reported when both controllers of a 40x4 are read', () => {
    const host = new PinHost('hd44780-40x4')
      .wait(50e6)
      .release()
      .set({ RW: 1 })
      .wait(100)
      .set({ E: 1, E2: 1 });
    expect(host.rules).toEqual(['bus-contention']);
  });
});

describe('busy time', () => {
  it.each([
    ['winstar-20x4', 270, 0, 0x0c, 39_000],
    ['winstar-20x4', 270, 1, 0x20, 43_000],
    ['winstar-20x4', 270, 0, 0x01, 1_530_000],
    ['winstar-20x4', 270, 0, 0x02, 1_530_000],
    ['winstar-20x4', 135, 1, 0x20, 86_000],
    ['winstar-20x4', undefined, 1, 0x20, 61_105],
    ['RC0802A1', 270, 0, 0x80, 37_000],
    ['RC0802A1', 270, 1, 0x20, 37_000],
    ['RC0802A1', 270, 0, 0x03, 1_520_000],
    ['RC0802A1', undefined, 0, 0x01, 2_160_000],
    ['hd44780-16x2', 270, 1, 0x20, 41_000],
    ['hd44780-16x2', undefined, 0, 0x06, 52_578],
  ])('of %s at %s kHz after RS %i byte %i is %i ns', (id, oscillatorKhz, rs, value, required) => {
    const run = (ns) =>
      new PinHost(id, { oscillatorKhz })
        .start()
        .byte(rs, value)
        .wait(ns - 2000)
        .data('X');
    const onTime = run(required);
    expect([onTime.rows[0].trim(), onTime.rules]).toEqual(['X', []]);
    const early = run(required - 1);
    expect(early.rows[0]).toBe('');
    expect(early.lcd.violations).toMatchObject([{ rule: 'busy', measured: required - 1, required }]);
  });

  it('shows in the busy flag, beside the address', () => {
    const host = new PinHost().start().byte(0, 0xc5);
    expect([host.read(0), host.wait(39_000).read(0), host.rules]).toEqual([0xc5, 0x45, []]);
  });

  it('applies to data reads', () => {
    const host = new PinHost().start().byte(0, 0x80);
    host.read(1);
    expect(host.rules).toEqual(['busy']);
  });

  it('loses one nibble, and so the phase', () => {
    const host = new PinHost('winstar-20x4', { wiring: 'gpio4' }).start().byte(1, 0x41);
    host.strobe(1, 0x40).wait(100e3).strobe(1, 0x20).strobe(1, 0x40);
    expect([host.rows[0], host.rules]).toEqual(['A$', ['busy']]);
  });
});

describe('power-on', () => {
  const firstWriteAt = (ns, variant) =>
    new PinHost('hd44780-16x2', { variant }).wait(ns - 2000).byte(0, 0x0c);

  it.each([
    [undefined, 15e6],
    ['hd44780-3v', 40e6],
  ])('of variant %s needs %i ns', (variant, required) => {
    expect(firstWriteAt(required, variant).rules).toEqual([]);
    expect(firstWriteAt(required - 1, variant).lcd.violations).toMatchObject([
      { rule: 'power-on', measured: required - 1, required },
    ]);
  });

  it('loses writes and reads busy during the 10 ms of the internal reset', () => {
    expect([firstWriteAt(10e6 - 1).lcd.displayOn, firstWriteAt(10e6).lcd.displayOn]).toEqual([false, true]);
    const host = new PinHost();
    expect([host.read(0), host.wait(10e6).read(0)]).toEqual([0x80, 0x00]);
  });

  it.each([
    [4.1e6, 100e3, []],
    [4.1e6 - 1, 100e3, [{ rule: 'start-up', measured: 4.1e6 - 1, required: 4.1e6 }]],
    [4.1e6, 100e3 - 1, [{ rule: 'start-up', measured: 100e3 - 1, required: 100e3 }]],
  ])('with start-up waits of %i and %i ns gives %j', (first, second, violations) => {
    const host = new PinHost().wait(50e6).strobe(0, 0x30);
    for (const ns of [first, second, 39_000]) host.wait(ns - 2000).strobe(0, 0x30);
    expect(host.lcd.violations).toMatchObject(violations);
  });
});

describe('addresses and reads', () => {
  it('flags data at 0x28 in two-line mode, and puts it at 0x40', () => {
    const host = new PinHost('hd44780-16x2').start().command(0xa8).data('ab');
    expect([host.rows, host.rules]).toEqual([['', 'ab'], ['address-range']]);
  });

  it.each([
    [0x08, 0x27, []],
    [0x08, 0x67, []],
    [0x08, 0x68, ['address-range']],
    [0x00, 0x4f, []],
    [0x00, 0x50, ['address-range']],
  ])('with modes %i, data at address %i gives %j', (modes, address, rules) => {
    const host = new PinHost().start(modes).command(0x80 | address);
    expect(host.data('a').rules).toEqual(rules);
  });

  it('flags a read straight after a write', () => {
    const host = new PinHost().start().data('ab').command(0x80).data('c');
    expect(host.read(1)).not.toBe(0x62);
    expect(host.rules).toEqual(['invalid-read']);
  });
});
