import type { GpioPort } from '@lcm/core';

/** Options of a peer that moves one pin at a time. */
export interface PinOptions {
  /** How long each pin write takes before its edge appears. Default 0, as for our own bus. */
  readonly pinWriteNs?: number;
}

/** The pin numbers of `RS`, `E` and `DB4` to `DB7`. A peer's pin number is the line's bit in the port. */
export function fourBitPins({ signals }: GpioPort): number[] {
  return (['RS', 'E', 'DB4', 'DB5', 'DB6', 'DB7'] as const).map((signal) => signals.indexOf(signal));
}

/** A function that sets one line of `port`. */
export function pinWriter(port: GpioPort, { pinWriteNs = 0 }: PinOptions) {
  return (pin: number, level: number): void => {
    if (pinWriteNs) port.clock.spinUntil(port.clock.now() + pinWriteNs);
    port.write(1 << pin, level << pin);
  };
}
