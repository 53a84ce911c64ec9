import { describe, expect, it } from 'vitest';
import { VirtualModule } from '../src/index.js';
import { lcmError, PinHost } from './pin-host.js';

const BLANK = [0, 0, 0, 0, 0, 0, 0, 0];
const HEART = [0x00, 0x0a, 0x1f, 0x1f, 0x0e, 0x04, 0x00, 0x00];
// HD44780U page 17.
const LETTER_H = [0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11, 0x00];

describe.each(['gpio8', 'gpio4'])('instructions over %s', (wiring) => {
  const started = (id = 'RC0802A1', modes = 0x08) => new PinHost(id, { wiring }).start(modes);

  it('writes text, with no violation', () => {
    const host = started().data('Hi').command(0xc3).data('there');
    expect(host.lcd.lines()).toEqual(['Hi      ', '   there']);
    expect(host.lcd.codes()[0]).toEqual([0x48, 0x69, 32, 32, 32, 32, 32, 32]);
    expect([host.cell(0), host.rules]).toEqual([LETTER_H, []]);
  });

  it('Clear blanks, unshifts and sets increment, but keeps S and the glyphs', () => {
    const host = started().command(0x40).data(HEART).command(0x80).data('old').command(0x18, 0x05, 0x01);
    expect(host.rows).toEqual(['', '']);
    host.data([0x61, 0x62, 0]);
    expect(host.rows[0]).toBe('');
    expect([host.command(0x02).rows[0], host.cell(2)]).toEqual(['ab\ue000', HEART]);
  });

  it('Home undoes a shift, which setting address 0 does not', () => {
    const host = started().data('abc').command(0x18, 0x80);
    expect(host.rows[0]).toBe('bc');
    expect(host.command(0x02).data('A').rows[0]).toBe('Abc');
  });

  it('Entry mode writes leftwards, and shifts the display either way', () => {
    expect(started().command(0x04, 0x83).data('abc').rows[0]).toBe(' cba');
    expect(started().command(0x07, 0x88).data('abc').rows[0]).toBe('     abc');
    expect(started().command(0x05, 0xa7).data('abc').rows[0]).toBe('cba');
  });

  it('Display off hides the dots and keeps the text', () => {
    const host = started().data('H').command(0x08);
    expect([host.lcd.displayOn, host.rows[0], host.cell(0)]).toEqual([false, 'H', BLANK]);
    expect(host.lcd.glass().lines).toEqual(['        ', '        ']);
    expect([host.command(0x0c).lcd.displayOn, host.cell(0)]).toEqual([true, LETTER_H]);
  });

  it('shows the cursor in the eighth row, and moves it', () => {
    const host = started().data('H').command(0x0e);
    expect(host.cell(1)).toEqual([0, 0, 0, 0, 0, 0, 0, 0x1f]);
    expect([host.command(0x10).cell(0), host.cell(1)]).toEqual([[...LETTER_H.slice(0, 7), 0x1f], BLANK]);
    expect(host.command(0x14, 0x14).data('!').rows[0]).toBe('H !');
  });

  it('blinks every 409.6 ms at 250 kHz', () => {
    const host = new PinHost('RC0802A1', { wiring, oscillatorKhz: 250 })
      .start()
      .data('H')
      .command(0x80, 0x0d);
    const at = (ns) => host.wait(ns - host.lcd.clock.now()).cell(0);
    const solid = Array(8).fill(0x1f);
    expect([at(409.6e6 - 1), at(409.6e6), at(819.2e6 - 1), at(819.2e6)]).toEqual([
      LETTER_H,
      solid,
      solid,
      LETTER_H,
    ]);
  });

  it('shifts each line in its own ring, leaving the counter alone', () => {
    const host = started().command(0xa7).data('ab').command(0xe7).data('cd').command(0x1c);
    expect([host.rows, host.read(0)]).toEqual([['ad', 'cb'], 0x01]);
  });

  it('has one ring of 80 in one-line mode, and leaves the second row undriven', () => {
    const host = started('RC0802A1', 0x00).command(0xc0).data('x').command(0xcf).data('ab').command(0x1c);
    expect(host.rows).toEqual(['ab', '']);
  });

  it.each([
    [0x08, 0x06, 0x27, 0x40],
    [0x08, 0x06, 0x67, 0x00],
    [0x08, 0x04, 0x40, 0x27],
    [0x08, 0x04, 0x00, 0x67],
    [0x00, 0x06, 0x4f, 0x00],
    [0x00, 0x04, 0x00, 0x4f],
    [0x00, 0x06, 0x27, 0x28],
  ])('with modes %i and entry %i, counts from %i to %i', (modes, entry, from, to) => {
    const host = started('RC0802A1', modes).command(entry, 0x80 | from);
    expect(host.data('a').read(0)).toBe(to);
  });

  it('shows custom glyphs under two codes each, and stays in CGRAM after an upload', () => {
    const host = started().data([1, 9]).command(0x48).data(HEART).data('A');
    expect([host.rows[0], host.cell(0), host.cell(1)]).toEqual(['\ue001\ue001', HEART, HEART]);
  });

  it('uploads backwards in decrement mode, wraps CGRAM, and does not shift for it', () => {
    const host = started().data([7]).command(0x05, 0x40).data([0]).data(HEART);
    expect(host.cell(0)).toEqual(HEART.toReversed());
  });

  it('has four 5x10 glyphs with the cursor in row 11, in one-line mode only', () => {
    const tall = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0];
    const host = started('hd44780-8x1', 0x04)
      .command(0x50)
      .data(tall)
      .command(0x80)
      .data([2, 3])
      .command(0x0e);
    expect([host.rows, host.cell(0), host.cell(1)]).toEqual([['\ue001\ue001'], tall, tall]);
    expect(host.cell(2)).toEqual([...Array(10).fill(0), 0x1f]);
    expect(started('hd44780-8x1', 0x0c).lcd.dots().height).toBe(8);
  });

  it('reads both RAMs, moving the counter and not the display', () => {
    const host = started().data('abc').command(0x48).data([0xf5]).command(0x07, 0x80);
    expect([host.read(1), host.read(1), host.read(0), host.rows[0]]).toEqual([0x61, 0x62, 2, 'abc']);
    expect([host.command(0x10).read(1), host.command(0x48).read(1), host.rules]).toEqual([0x62, 0xf5, []]);
  });

  it('traces what it decodes', () => {
    const host = new PinHost('RC0802A1', { wiring, trace: true })
      .start()
      .command(0xc1)
      .data('A')
      .command(0x1c);
    host.read(0);
    expect(host.lcd.trace.slice(-7).map(({ rs, value, text }) => [rs, value, text])).toEqual([
      [0, 0x01, 'clear display'],
      [0, 0x06, 'entry mode: increment, no shift'],
      [0, 0x0c, 'display on, cursor off, blink off'],
      [0, 0xc1, 'set DDRAM address 0x41'],
      [1, 0x41, 'write 0x41 "A" to DDRAM 0x41'],
      [0, 0x1c, 'shift display right'],
      [0, 0x42, 'read status: ready, address 0x42'],
    ]);
  });
});

describe('state before the first instruction', () => {
  it('is arbitrary RAM that the seed repeats, with the display off', () => {
    const [a, b, c] = [5, 5, 6].map((seed) => new VirtualModule('winstar-20x4', { seed }));
    expect(a.codes()).toEqual(b.codes());
    expect(a.codes()).not.toEqual(c.codes());
    expect([new Set(a.codes()[0]).size > 10, a.displayOn]).toEqual([true, false]);
  });

  it.each([
    [1, 0x3f],
    [0, 0x30],
  ])('reads unwired data lines as %i', (unwiredData, value) => {
    const host = new PinHost('RC0802A1', { wiring: 'gpio4', unwiredData, trace: true })
      .wait(50e6)
      .strobe(0, 0x30);
    expect(host.lcd.trace).toMatchObject([{ value }]);
  });

  const STATES = ['8-bit', '4-bit', ...Array(16).keys()];
  const recovered = (nibbles, options, setUp = []) =>
    STATES.filter((interfaceState, seed) => {
      const host = new PinHost('RC0802A1', { wiring: 'gpio4', interfaceState, seed, ...options });
      for (const nibble of nibbles) host.strobe(0, nibble << 4).wait(7e6);
      host.command(0x28, ...setUp, 0x0c, 0x01, 0x06).data('OK');
      return host.rows.join() === 'OK,' && host.lcd.displayOn && host.rules.length === 0;
    }).length;

  it.each([0, 1])('3,3,3,2 recovers all 18 states and 3,3,2 only three (low nibble %i)', (unwiredData) => {
    expect([recovered([3, 3, 3, 2], { unwiredData }), recovered([3, 3, 2], { unwiredData })]).toEqual([
      18, 3,
    ]);
  });

  it('keeps the nibble phase when RS changes', () => {
    const host = new PinHost('RC0802A1', { wiring: 'gpio4' }).start().strobe(0, 0x40).strobe(1, 0x10);
    expect(host.rows[0]).toBe('A');
  });

  it('a WS0010 needs five zero nibbles and text mode', () => {
    const oled = { variant: 'ws0010' };
    expect(recovered([0, 0, 0, 0, 0, 2], oled, [0x17])).toBe(18);
    expect(recovered([0, 0, 0, 0, 0, 2], oled)).toBeLessThan(18);
    expect(recovered([3, 3, 3, 2], oled, [0x17])).toBeLessThan(18);
  });

  it('a WS0010 takes 6.2 ms to clear', () => {
    const host = new PinHost('hd44780-16x2', { variant: 'ws0010' }).start().byte(0, 0x01).wait(6e6).data('a');
    expect(host.lcd.violations).toMatchObject([{ rule: 'busy', required: 6.2e6 }]);
  });
});

describe('panels', () => {
  it.each([
    ['hd44780-8x2', {}, [0x00, 0x40]],
    ['hd44780-40x2', {}, [0x00, 0x40]],
    ['hd44780-16x4', {}, [0x00, 0x40, 0x10, 0x50]],
    ['winstar-20x4', {}, [0x00, 0x40, 0x14, 0x54]],
    ['hd44780-20x4', { rowAddresses: [0x00, 0x20, 0x40, 0x60] }, [0x00, 0x20, 0x40, 0x60]],
  ])('%s %j has its rows at %j', (id, options, addresses) => {
    const host = new PinHost(id, options).start();
    const rows = addresses.map((_, row) => `${row}`.padEnd(host.lcd.lines()[0].length - 1, '-').concat('|'));
    for (const [row, address] of addresses.entries()) host.command(0x80 | address).data(rows[row]);
    expect([host.rows, host.rules]).toEqual([rows, []]);
  });

  it('a 16x1 is split unless told otherwise', () => {
    const write = (layout, modes) =>
      new PinHost('hd44780-16x1', { layout }).start(modes).data('0123456789').command(0xc0).data('ab').rows;
    expect([write(undefined, 0x08), write('linear', 0x00)]).toEqual([['01234567ab'], ['0123456789']]);
  });

  it('a 40x4 has two controllers, each with its own glyphs and busy time', () => {
    const host = new PinHost('hd44780-40x4').start().command(0x40).data(HEART).command(0xc0).data([0]);
    host.enable = 'E2';
    host.start().command(0x40).data(LETTER_H).command(0x80).byte(1, 0);
    host.enable = 'E';
    host.data('!');
    expect([host.rows, host.rules]).toEqual([['', '\ue000!', '\ue000', ''], []]);
    expect([host.cell(0, 1), host.cell(0, 2)]).toEqual([HEART, LETTER_H]);
  });

  it.each([
    [{ rowAddresses: [0, 0x40, 0x10] }, 'rowAddresses.length'],
    [{ rowAddresses: [0, 0x78] }, 'rowAddresses'],
    [{ layout: 'split' }, 'one row'],
    [{ rom: 'a01' }, 'a00 or a02 or 0b or cyrillic'],
    [{ variant: 'ks0066' }, 'variant'],
    [{ oscillatorKhz: Number.NaN }, 'oscillatorKhz'],
    [{ interfaceState: 16 }, 'interfaceState'],
  ])('refuses %j', (options, part) => {
    expect(() => new VirtualModule('hd44780-16x2', options)).toThrow(lcmError('INVALID_ARGUMENT', part));
  });
});

describe('ROMs', () => {
  it.each([
    ['a00', [0x5c, 0x7e, 0x7f, 0xa0, 0xb1, 0xdf, 0xe1, 0xef, 0xf5, 0xf4, 0xfc, 0xff], '¥→← ｱ°äöüΩ円█'],
    ['a02', [0x5c, 0x7e, 0x1a, 0x80, 0x9a, 0xac, 0xae, 0xb0, 0xc4, 0xdf, 0xff], '\\~→БΩЮ®°Äßÿ'],
    ['0b', [0x5c, 0x84, 0x94, 0x81, 0x8e, 0xb2, 0xc7, 0xde, 0xe0, 0xf4], '\\äöüÄ°→Ωßω'],
    ['cyrillic', [0xa8, 0x70, 0xb8, 0xb3, 0x65, 0xbf, 0x5c, 0xc7, 0xe6, 0xff], 'Пpивeт¢ящ█'],
  ])('%s reads as text', (rom, codes, text) => {
    expect(new PinHost('hd44780-16x2', { rom }).start().data(codes).rows[0]).toBe(text);
  });

  it.each(['a00', 'a02', '0b', 'cyrillic'])(
    '%s has one character a code, with dots unless it is a space',
    (rom) => {
      const host = new PinHost('hd44780-1x1', { rom }).start();
      const odd = [];
      for (let code = 0x10; code < 0x100; code++) {
        const [text] = host.command(0x80).data([code]).lcd.lines();
        if ([...text].length !== 1 || (text !== ' ') !== host.cell(0).some(Boolean)) odd.push(code);
      }
      expect(odd).toEqual([]);
    },
  );
});
