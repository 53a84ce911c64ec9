import { describe, expect, it } from 'vitest';
import { VirtualModule } from '../src/index.js';
import { lcmError, PinHost } from './pin-host.js';

const started = (options = {}) => new PinHost('RC0802A1', options).start();

describe('faults', () => {
  it('doubles, drops or damages the chosen strobe, and blames nobody', () => {
    const after = (fault, options) => {
      const host = started();
      host.lcd.faults[fault](options);
      return [host.data('abcd').rows[0], host.rules];
    };
    expect(after('extraStrobe', { after: 1 })).toEqual(['abbcd', []]);
    expect(after('loseStrobe', { after: 2 })).toEqual(['abd', []]);
    expect(after('flipBit', { after: 3, bit: 5 })).toEqual(['abcD', []]);
  });

  it('flips a wired line when none is named', () => {
    const rows = Array.from({ length: 20 }, (_, seed) => {
      const host = started({ wiring: 'gpio4', seed });
      host.lcd.faults.flipBit();
      return host.data('a').rows[0];
    });
    expect(rows).not.toContain('a');
  });

  it('breaks the nibble phase with a stray strobe, even straight after a write', () => {
    const host = started({ wiring: 'gpio4' }).byte(1, 0x61);
    host.lcd.faults.extraStrobe({ value: 0x40 });
    expect([host.strobe(1, 0x10).rows[0], host.rules]).toEqual(['aA', []]);
  });

  it('can make the stray strobe an instruction', () => {
    const host = started().data('abc');
    host.lcd.faults.extraStrobe({ rs: 0, value: 0x01 });
    expect([host.data('d').rows[0], host.rules]).toEqual(['d', []]);
  });

  it('fails one GPIO write, which does not arrive', () => {
    const host = started();
    host.lcd.faults.failTransfer({ after: 1 });
    host.set({ RS: 1 });
    expect(() => host.set({ BL: 0 })).toThrow(lcmError('IO'));
    expect([host.lcd.backlight, host.set({ BL: 0 }).lcd.backlight]).toEqual([true, false]);
  });

  it('fails one I2C transfer after byte k, counting across messages', async () => {
    const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574' });
    lcd.faults.failTransfer({ after: 3 });
    await lcd.i2c.write(0x27, Uint8Array.of(0x00));
    await expect(lcd.i2c.write(0x27, Uint8Array.of(0x10, 0x20, 0x30))).rejects.toEqual(
      lcmError('IO', '2 of 3'),
    );
    expect([...(await lcd.i2c.read(0x27, 1))]).toEqual([0x20]);
  });

  it('a brown-out leaves 8-bit mode, other RAM and the display off, ready for instructions', () => {
    const host = started({ wiring: 'gpio4' }).data('abc');
    host.lcd.faults.brownOut();
    expect([host.lcd.displayOn, host.rows[0] === 'abc']).toEqual([false, false]);
    expect([host.strobe(0, 0x00).lcd.displayOn, host.rules]).toEqual([true, []]);
  });

  it('a brown-out resets the expander too', async () => {
    const lcd = new VirtualModule('RC0802A1', { wiring: 'mcp23008' });
    await lcd.i2c.write(0x20, Uint8Array.of(0x0a, 0x80, 0x00));
    expect(lcd.backlight).toBe(true);
    lcd.faults.brownOut();
    expect([lcd.backlight, ...(await lcd.i2c.read(0x20, 1))]).toEqual([false, 0xff]);
  });

  it('unplugged from GPIO, it is dark, deaf and reads high', () => {
    const host = started().data('H');
    host.lcd.faults.unplug();
    expect([host.lcd.displayOn, host.lcd.backlight, host.cell(0).some(Boolean)]).toEqual([
      false,
      false,
      false,
    ]);
    expect([host.data('i').rows[0], host.read(0)]).toEqual(['H', 0xff]);
    host.lcd.faults.replug();
    expect([host.start().data('ok').rows[0], host.lcd.backlight, host.rules]).toEqual(['ok', true, []]);
  });

  it('unplugged from I2C, it does not acknowledge', async () => {
    const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574' });
    await lcd.i2c.write(0x27, Uint8Array.of(0));
    lcd.faults.unplug();
    await expect(lcd.i2c.read(0x27, 1)).rejects.toEqual(lcmError('NO_ACKNOWLEDGE', 'unplugged'));
    lcd.faults.replug();
    expect([...(await lcd.i2c.read(0x27, 1))]).toEqual([0xff]);
  });

  it('sticks the busy flag', () => {
    const host = started();
    host.lcd.faults.stickBusy();
    expect(host.wait(1e9).read(0)).toBe(0x80);
    host.lcd.faults.stickBusy(false);
    expect(host.read(0)).toBe(0x00);
  });

  it('damages text and glyphs', () => {
    const host = started().command(0x40).data(Array(64).fill(0)).command(0x80);
    host.lcd.faults.damageRam({ bytes: 300 });
    expect(host.rows.join('')).not.toBe('');
    expect(host.data([0]).cell(0).some(Boolean)).toBe(true);
  });

  it('clear() cancels what has not struck', () => {
    const host = started();
    const { faults } = host.lcd;
    faults.loseStrobe();
    faults.failTransfer();
    faults.stickBusy();
    faults.clear();
    expect([host.data('a').rows[0], host.read(0)]).toEqual(['a', 0x01]);
  });

  it('refuses counts and bits out of range', () => {
    const { faults } = started().lcd;
    expect(() => faults.loseStrobe({ after: -1 })).toThrow(lcmError('INVALID_ARGUMENT', 'after'));
    expect(() => faults.flipBit({ bit: 8 })).toThrow(lcmError('INVALID_ARGUMENT', 'bit'));
    expect(() => faults.extraStrobe({ enable: 'E2' })).toThrow(lcmError('INVALID_ARGUMENT', 'enable'));
  });
});
