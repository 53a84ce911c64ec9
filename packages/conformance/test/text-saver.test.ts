import { Canvas } from '@lcm/graphics';
import { screenSaver, TextScreen } from '@lcm/text';
import { describe, expect, it, vi } from 'vitest';
import { openRg12864b, openRx2004b, openWinstar, text } from './text-rig.js';

const MINUTE = 60_000;
const inked = (lcd) => lcd.dots().data.some(Boolean);

async function guarded(options = {}, open = openWinstar) {
  const { lcd, display } = await open();
  const saver = screenSaver(display, { clock: lcd.clock, ...options });
  return { lcd, display, saver, screen: new TextScreen(saver) };
}

describe('screenSaver', () => {
  it('blanks an RX2004B after 30 minutes of the same content, however often it is drawn', async () => {
    const { lcd, saver, screen } = await guarded({}, openRx2004b);
    for (let minute = 0; minute < 29; minute++) {
      await screen.show('Łódź');
      await lcd.clock.advance(MINUTE);
    }
    expect([saver.active, inked(lcd)]).toEqual([false, true]);
    await lcd.clock.advance(MINUTE + 1000);
    await screen.show('Łódź');
    expect([saver.active, inked(lcd)]).toEqual([true, false]);
    await screen.show('news');
    expect([saver.active, text(lcd)[0]]).toEqual([false, 'news']);
  });

  it('counts from the last change', async () => {
    const { lcd, saver, screen } = await guarded();
    await screen.show('one');
    await lcd.clock.advance(20 * MINUTE);
    await screen.show('two');
    await lcd.clock.advance(29 * MINUTE);
    expect(saver.active).toBe(false);
    await lcd.clock.advance(2 * MINUTE);
    expect(saver.active).toBe(true);
  });

  it('brings glyphs and cursor back on wake, and tells onChange', async () => {
    const changes = [];
    const { lcd, saver, screen } = await guarded({ onChange: (active) => changes.push(active) });
    await screen.show('Łódź');
    await screen.setCursor({ column: 9, row: 1 });
    const before = lcd.dots();
    await lcd.clock.advance(31 * MINUTE);
    expect(inked(lcd)).toBe(false);
    await saver.wake();
    expect(lcd.dots()).toEqual(before);
    await lcd.clock.advance(31 * MINUTE);
    await saver.stop();
    await lcd.clock.advance(99 * MINUTE);
    expect(lcd.dots()).toEqual(before);
    expect(changes).toEqual([true, false, true, false]);
  });

  it('scrolls text round the edges', async () => {
    const { lcd, screen } = await guarded({ effect: 'scroll', afterMs: 1000, stepMs: 1000 });
    await screen.show(['a', '', '', 'z'.padStart(20)]);
    await lcd.clock.advance(1500);
    expect(text(lcd)).toEqual(['z', ' a', '', '']);
    await lcd.clock.advance(1000);
    expect(text(lcd)).toEqual(['', ' z', '  a', '']);
  });

  it('blanks and scrolls a graphic display', async () => {
    const { lcd, driver } = await openRg12864b();
    const dotAt = (x, y) => {
      const canvas = new Canvas(128, 64);
      canvas.pixel(x, y);
      return canvas;
    };
    const scrolling = screenSaver(driver, { clock: lcd.clock, effect: 'scroll', afterMs: 1000 });
    await scrolling.draw(dotAt(127, 63));
    await lcd.clock.advance(1500);
    expect(lcd.dots().data).toEqual(dotAt(6, 3).data);
    await scrolling.stop();
    expect(lcd.dots().data).toEqual(dotAt(127, 63).data);
    await screenSaver(driver, { clock: lcd.clock }).draw(dotAt(1, 1));
    await lcd.clock.advance(31 * MINUTE);
    expect(inked(lcd)).toBe(false);
  });

  it('reports a failed draw and tries again, even if the callback throws', async () => {
    const codes = [];
    const onError = (error) => {
      codes.push(error.code);
      throw error;
    };
    const { lcd, screen } = await guarded({ afterMs: 1000, onError });
    await screen.show('text');
    lcd.faults.unplug();
    await lcd.clock.advance(2000);
    lcd.faults.replug();
    await lcd.clock.advance(MINUTE);
    expect(codes).toEqual(['NO_ACKNOWLEDGE']);
    expect([lcd.displayOn, inked(lcd)]).toEqual([true, false]);
  });

  it('gives up quietly once the display is closed', async () => {
    const codes = [];
    const { lcd, display, screen } = await guarded({
      effect: 'scroll',
      onError: (error) => codes.push(error.code),
    });
    await screen.show('text');
    await display.close();
    const draw = vi.spyOn(display, 'draw');
    await lcd.clock.advance(60 * MINUTE);
    expect([draw.mock.calls.length, codes]).toEqual([1, []]);
  });

  it('does not keep a frame that the display refused', async () => {
    const { lcd, saver, screen } = await guarded();
    await screen.show('good');
    const refused = { code: 'INVALID_ARGUMENT' };
    await expect(saver.draw({ codes: [1] })).rejects.toMatchObject(refused);
    await expect(saver.draw({ codes: Array(80).fill(65), glyphs: [[99]] })).rejects.toMatchObject(refused);
    await saver.wake();
    expect(text(lcd)[0]).toBe('good');
  });
});
