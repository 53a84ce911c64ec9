import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import { VirtualModule } from '@lcm/emulator';
import { font6x10 } from '@lcm/fonts/6x10';
import { textDisplay } from '@lcm/graphics';
import { Hd44780, WINSTAR_20X4 } from '@lcm/hd44780-st7066u';
import { Ist3602, RX2004B } from '@lcm/ist3602';
import { Ks0108, RG12864B } from '@lcm/ks0108-nt7108';
import { TextScreen } from '@lcm/text';

const withScreen = (lcd, display) => ({ lcd, display, screen: new TextScreen(display) });

export async function openWinstar(rom = 'a00', options = {}) {
  const lcd = new VirtualModule('winstar-20x4', { wiring: 'pcf8574', rom, ...options });
  return withScreen(
    lcd,
    await Hd44780.open(new BackpackBus(lcd.i2c, { address: 0x27 }), { ...WINSTAR_20X4, rom }),
  );
}

export async function openRx2004b() {
  const lcd = new VirtualModule('RX2004B');
  return withScreen(lcd, await Ist3602.open(new NativeI2cBus(lcd.i2c, { lines: lcd.gpio }), RX2004B));
}

export async function openRg12864b() {
  const lcd = new VirtualModule('RG12864B');
  const driver = await Ks0108.open(new GpioBus(lcd.gpio), RG12864B);
  return { ...withScreen(lcd, textDisplay(driver, { font: font6x10, clock: lcd.clock })), driver };
}

/** The dots of the first `count` cells of the top row, as eight lines of art. */
export function art(lcd, count) {
  const { width, data } = lcd.dots();
  const dot = (x, y) => ((data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1 ? '#' : '.');
  return Array.from({ length: 8 }, (_, y) =>
    Array.from({ length: count }, (_, cell) =>
      [0, 1, 2, 3, 4].map((x) => dot(cell * 5 + x, y)).join(''),
    ).join(' '),
  );
}

/** The glass as text without trailing spaces, with `@` for any custom glyph. */
export const text = (lcd) => lcd.lines().map((line) => line.replace(/[\ue000-\ue00f]/g, '@').trimEnd());
