import type { I2cPort } from '@lcm/core';
import { BlockingI2c } from './blocking-i2c.js';
import { loadPackage } from './load.js';
import type { Peer, Size } from './peer.js';

interface LiquidCrystal {
  begin(): Promise<void>;
  beginSync(): void;
  printLine(row: number, text: string): Promise<void>;
  printLineSync(row: number, text: string): void;
}

type Constructor = new (bus: number, address: number, columns: number, rows: number) => LiquidCrystal;

/**
 * Starts the npm package `raspberrypi-liquid-crystal` at address 0x27, with a virtual `port` in place of `i2c-bus`
 * and its clock in place of `sleep`. The package's synchronous and promise methods pause differently.
 */
export async function openLiquidCrystal(
  port: I2cPort,
  { columns, rows, api = 'sync' }: Size & { readonly api?: 'sync' | 'promise' },
): Promise<Peer<LiquidCrystal>> {
  const { clock } = port;
  const i2c = new BlockingI2c(port);
  const handle = {
    sendByteSync: (address: number, byte: number) => i2c.write(address, byte),
    sendByte(address: number, byte: number, done: (error?: unknown) => void) {
      port.write(address, Uint8Array.of(byte)).then(() => done(), done);
    },
  };
  const Driver = loadPackage<Constructor>('raspberrypi-liquid-crystal', clock, {
    'i2c-bus': {
      openSync: () => handle,
      open(_bus: number, done: () => void) {
        queueMicrotask(done);
        return handle;
      },
    },
    sleep: { usleep: (us: number) => clock.spinUntil(clock.now() + us * 1000) },
  });
  const driver = new Driver(1, 0x27, columns, rows);
  await (api === 'sync' ? driver.beginSync() : driver.begin());
  await i2c.check();
  return {
    driver,
    async show(texts) {
      for (const [row, text] of texts.entries()) {
        await (api === 'sync' ? driver.printLineSync(row, text) : driver.printLine(row, text));
        await i2c.check();
      }
    },
  };
}
