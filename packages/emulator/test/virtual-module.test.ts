import { systemClock } from '@lcm/core';
import { describe, expect, it } from 'vitest';
import { assertGlass, VirtualClock, VirtualModule } from '../src/index.js';
import { lcmError, PinHost } from './pin-host.js';

describe('VirtualClock', () => {
  it('jumps to deadlines, never early and never back', async () => {
    const clock = new VirtualClock();
    clock.spinUntil(10.2);
    expect(clock.now()).toBe(11);
    await clock.sleepUntil(5e9);
    await clock.sleepUntil(0);
    expect(clock.now()).toBe(5e9);
  });

  it('fires timers in order and at their times, finishing the work of each', async () => {
    const clock = new VirtualClock();
    const log = [];
    clock.after(20, () => log.push(['late', clock.now()]));
    clock.after(15, () => log.push('cancelled'))();
    clock.after(31, () => log.push('too late'));
    clock.after(10, async () => {
      for (let i = 0; i < 1000; i++) await clock.sleepUntil(clock.now() + 1000);
      log.push(['worked', clock.now()]);
    });
    await clock.advance(30);
    expect(log).toEqual([
      ['worked', 11e6],
      ['late', 20e6],
    ]);
    expect(clock.now()).toBe(30e6);
  });

  it('gets past a timer that sets itself again with no delay', async () => {
    const clock = new VirtualClock();
    let count = 0;
    const again = () => clock.after(0, () => ++count && again());
    again();
    await clock.advance(5);
    expect(count).toBe(5);
  });

  it('refuses times that are not finite', async () => {
    const clock = new VirtualClock();
    expect(() => clock.spinUntil(Number.NaN)).toThrow(lcmError('INVALID_ARGUMENT', 'deadlineNs'));
    await expect(clock.advance(-1)).rejects.toEqual(lcmError('INVALID_ARGUMENT', 'ms'));
    await expect(clock.advance(Infinity)).rejects.toEqual(lcmError('INVALID_ARGUMENT', 'ms'));
  });
});

describe('the GPIO port', () => {
  it('has the wired lines, at their idle levels', () => {
    const { gpio } = new VirtualModule('rc0802a1', { wiring: 'gpio4', unwired: ['RW'] });
    expect(gpio.signals).toEqual(['RS', 'E', 'DB4', 'DB5', 'DB6', 'DB7', 'BL']);
    expect(gpio.read(0x7f)).toBe(0x40);
  });

  it('ties RW low and the backlight on when they are unwired', () => {
    const host = new PinHost('RC0802A1', { unwired: ['RW', 'BL'] }).start().data('ok');
    expect([host.rows[0], host.lcd.backlight]).toEqual(['ok', true]);
  });

  it('takes no time, and counts writes and controller bytes', () => {
    const host = new PinHost('RC0802A1', { wiring: 'gpio4' }).start();
    const before = host.lcd.stats;
    const now = host.lcd.clock.now();
    expect(host.set({ BL: 0 }).lcd.clock.now()).toBe(now);
    expect(host.data('ab').lcd.stats).toEqual({
      ...before,
      portWrites: before.portWrites + 13,
      controllerBytes: before.controllerBytes + 2,
    });
  });

  it('throws after close; a reopened one finds the module as it was', () => {
    const host = new PinHost('RC0802A1').start().data('a');
    host.lcd.gpio.close();
    expect(() => host.set({ E: 1 })).toThrow(lcmError('CLOSED'));
    host.lcd.reopen();
    expect([host.data('b').rows[0], host.rules]).toEqual(['ab', []]);
  });
});

describe('VirtualModule', () => {
  it('says which option is missing', () => {
    const lcd = new VirtualModule('RC0802A1');
    expect(() => lcd.i2c).toThrow(lcmError('UNSUPPORTED', 'wiring'));
    expect(() => lcd.trace).toThrow(lcmError('UNSUPPORTED', 'trace: true'));
    expect(() => lcd.vcd()).toThrow(lcmError('UNSUPPORTED', 'record: true'));
    expect(() => lcd.touch(null)).toThrow(lcmError('UNSUPPORTED', 'touch'));
    expect(() => new VirtualModule('RC0802A1', { wiring: 'pcf8574' }).gpio).toThrow(
      lcmError('UNSUPPORTED', 'GPIO'),
    );
  });

  it('refuses an unknown module, and leaving out a needed line', () => {
    expect(() => new VirtualModule('RC9999')).toThrow(lcmError('UNKNOWN_MODULE'));
    expect(() => new VirtualModule('RC0802A1', { unwired: ['E'] })).toThrow(
      lcmError('INVALID_ARGUMENT', 'unwired'),
    );
  });

  it('powers on when it is made, on a clock that is already running', () => {
    const clock = new VirtualClock();
    clock.spinUntil(1e9);
    expect(new PinHost('RC0802A1', { clock }).byte(0, 0x0c).lcd.violations).toMatchObject([
      { rule: 'power-on', timeNs: 1e9 + 2000, measured: 2000 },
    ]);
  });

  it('also runs on the system clock', () => {
    const host = new PinHost('RC0802A1', { clock: systemClock }).start().data('real');
    expect([host.rows[0], host.rules]).toEqual(['real', []]);
  });
});

describe('assertGlass', () => {
  const showing = (text) => new PinHost('RC0802A1').start().data(text);
  const LETTER_T = `
    #####
    ..#..
    ..#..
    ..#..
    ..#..
    ..#..
    ..#..`;

  it('takes rows, a picture, a part of one, or a bitmap', () => {
    expect(() => assertGlass(showing('Hi').lcd, ['Hi'])).not.toThrow();
    expect(() => assertGlass(showing([0xe1]).lcd, ['a\u0308', ''])).not.toThrow();
    expect(() => assertGlass(showing('T').lcd, LETTER_T.replaceAll('\n', '\r\n'))).not.toThrow();
    expect(() => assertGlass(showing('aTa').lcd, LETTER_T, { at: { x: 5, y: 0 } })).not.toThrow();
    expect(() => assertGlass(showing('T').lcd, showing('T').lcd.dots())).not.toThrow();
  });

  it('prints both screens', () => {
    expect(() => assertGlass(showing([0x48, 0x6f, 1]).lcd, ['Hi'])).toThrow(
      [
        'The glass differs, first at column 1, row 0.',
        '',
        'Expected:',
        '  |Hi      | <',
        '  |        |',
        '',
        'Actual:',
        '  |Ho₁     | <',
        '  |        |',
      ].join('\n'),
    );
  });

  it('fails on what is left over, what sticks out, and a display that is off', () => {
    expect(() => assertGlass(showing('T.').lcd, LETTER_T)).toThrow('row 5');
    expect(() => assertGlass(showing('12345678').lcd, ['123456789'])).toThrow('column 8');
    expect(() => assertGlass(showing('').lcd, ['', '', ''])).toThrow('row 2');
    expect(() => assertGlass(showing('Hi').command(0x08).lcd, ['Hi'])).toThrow('the display is off');
  });

  it('fails on violations unless they are allowed', () => {
    const { lcd } = showing('').byte(1, 0x61).byte(1, 0x62);
    expect(() => assertGlass(lcd, ['a'])).toThrow(/rules were broken.*busy at .*2 µs; at least 37 µs/s);
    expect(() => assertGlass(lcd, ['a'], { allowViolations: true })).not.toThrow();
  });

  it('refuses text given as one string', () => {
    expect(() => assertGlass(showing('Hi').lcd, 'Hi')).toThrow(lcmError('INVALID_ARGUMENT', 'array of rows'));
  });
});
