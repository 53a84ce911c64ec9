import { type EventEmitter, once } from 'node:events';
import { promisify } from 'node:util';
import type { GpioPort } from '@lcm/core';
import { loadPackage } from './load.js';
import type { Peer, Size } from './peer.js';
import { fourBitPins, type PinOptions, pinWriter } from './pins.js';

interface Lcd extends EventEmitter {
  setCursor(column: number, row: number): void;
  print(text: string, done: (error: Error | null) => void): void;
}

/** Starts the npm package `lcd`, with `port` in place of `onoff`. */
export async function openLcd(port: GpioPort, options: Size & PinOptions): Promise<Peer<Lcd>> {
  const write = pinWriter(port, options);
  class Gpio {
    readonly #pin: number;

    constructor(pin: number, direction: 'low' | 'high') {
      this.#pin = pin;
      write(pin, direction === 'high' ? 1 : 0);
    }

    writeSync(level: number): void {
      write(this.#pin, level);
    }
  }
  const Driver = loadPackage<new (config: object) => Lcd>('lcd', port.clock, { onoff: { Gpio } });
  const [rs, e, ...data] = fourBitPins(port);
  const driver = new Driver({ rs, e, data, cols: options.columns, rows: options.rows });
  const print = promisify(driver.print.bind(driver));
  await once(driver, 'ready');
  return {
    driver,
    async show(rows) {
      for (const [row, text] of rows.entries()) {
        driver.setCursor(0, row);
        await print(text);
      }
    },
  };
}
