import { GpioBus } from '@lcm/bus-gpio';
import { BackpackBus, NativeI2cBus } from '@lcm/bus-i2c';
import type { Bus, CharacterDisplay, Clock, GpioPort, GraphicDisplay, I2cPort } from '@lcm/core';
import { VirtualClock, VirtualModule } from '@lcm/emulator';
import { Hd44780, RC0802A1, WINSTAR_20X4 } from '@lcm/hd44780-st7066u';
import { Ist3602, RX2004B } from '@lcm/ist3602';
import { Ks0108, RG12864B } from '@lcm/ks0108-nt7108';
import { Ra8820, Z24064R } from '@lcm/ra8820';

export type Display = (CharacterDisplay | GraphicDisplay) & { close(): Promise<void> };

/** A module, wired one way. I2C runs at 100 kHz. */
export interface Subject {
  readonly name: string;
  readonly id: string;
  readonly wiring: 'gpio4' | 'gpio8' | 'pcf8574' | 'i2c';
  readonly oscillatorKhz?: number;
  open(bus: Bus): Promise<Display>;
}

export const SUBJECTS = {
  small: {
    name: 'RC0802A1, 4-bit GPIO',
    id: 'RC0802A1',
    wiring: 'gpio4',
    open: (bus) => Hd44780.open(bus, RC0802A1),
  },
  backpack: {
    name: '20x4, PCF8574',
    id: 'winstar-20x4',
    wiring: 'pcf8574',
    open: (bus) => Hd44780.open(bus, WINSTAR_20X4),
  },
  gpio: {
    name: '20x4, 4-bit GPIO',
    id: 'winstar-20x4',
    wiring: 'gpio4',
    oscillatorKhz: 270,
    open: (bus) => Hd44780.open(bus, { ...WINSTAR_20X4, oscillatorKhz: 270 }),
  },
  ist3602: { name: 'RX2004B', id: 'RX2004B', wiring: 'i2c', open: (bus) => Ist3602.open(bus, RX2004B) },
  ks0108: { name: 'RG12864B', id: 'RG12864B', wiring: 'gpio8', open: (bus) => Ks0108.open(bus, RG12864B) },
  ra8820: { name: 'Z24064R', id: 'Z24064R', wiring: 'gpio8', open: (bus) => Ra8820.open(bus, Z24064R) },
} satisfies Record<string, Subject>;

export const ALL_SUBJECTS: readonly Subject[] = Object.values(SUBJECTS);

export const isI2c = ({ wiring }: Subject) => !wiring.startsWith('gpio');

/** A virtual module whose power-on time has passed. */
export async function powerOn(
  subject: Subject,
  clock: Clock = new VirtualClock(),
): Promise<VirtualModule<Clock>> {
  const { id, wiring, oscillatorKhz } = subject;
  const lcd = new VirtualModule(id, { wiring, oscillatorKhz, clock });
  await clock.sleepUntil(clock.now() + 100e6);
  return lcd;
}

export function busFor({ wiring }: Subject, ports: { readonly gpio: GpioPort; readonly i2c: I2cPort }): Bus {
  if (wiring === 'pcf8574') return new BackpackBus(ports.i2c);
  return wiring === 'i2c' ? new NativeI2cBus(ports.i2c) : new GpioBus(ports.gpio);
}
