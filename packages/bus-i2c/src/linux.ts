import { type Bus, checkKeys, type I2cPort } from '@lcm/core';
import { AdapterPort } from './adapter-port.js';
import { BackpackBus, type BackpackOptions } from './backpack-bus.js';
import { openAdapter } from './linux/i2c-dev.js';
import { NativeI2cBus, type NativeI2cOptions } from './native-bus.js';

/** Which I2C adapter to open. */
export interface I2cBusOption {
  /** The number in `/dev/i2c-N`, or a path. Default 1, the bus on a Raspberry Pi's header. */
  readonly bus?: number | string;
}

/** Opens an i2c-dev node by number or path, for several buses to share. Close it after them. */
export async function openI2cPort(bus: number | string): Promise<I2cPort> {
  return new AdapterPort(await openAdapter(bus));
}

/**
 * Opens a character module's backpack, and sets up its expander, so a wrong address fails here. `hz` defaults to
 * the speed in the device tree, if there is one. Closing the bus closes the device node.
 *
 * @example
 * const bus = await openBackpack({ bus: 1, address: 0x27 });
 */
export function openBackpack(options: BackpackOptions & I2cBusOption = {}): Promise<Bus & AsyncDisposable> {
  return openOwning(options, ['board', 'read'], (port, hz) => new BackpackBus(port, { ...options, hz }));
}

/**
 * Opens a controller that has its own I2C interface. Nothing is sent until a driver starts it. `hz` defaults as for
 * {@link openBackpack}. Closing the bus closes the device node and `lines`, and so does a failed open.
 */
export async function openNativeI2c(
  options: NativeI2cOptions & I2cBusOption = {},
): Promise<Bus & AsyncDisposable> {
  try {
    return await openOwning(options, ['lines'], (port, hz) => new NativeI2cBus(port, { ...options, hz }));
  } catch (error) {
    options?.lines?.close?.();
    throw error;
  }
}

async function openOwning(
  options: I2cBusOption & { hz?: number },
  ownKeys: readonly string[],
  create: (port: I2cPort, hz?: number) => Bus & AsyncDisposable,
): Promise<Bus & AsyncDisposable> {
  checkKeys('options', options, ['bus', 'address', 'hz', 'backlightActiveLow', ...ownKeys]);
  const adapter = await openAdapter(options.bus ?? 1);
  const port = new AdapterPort(adapter);
  try {
    const bus = create(port, options.hz ?? adapter.hz);
    await bus.recover();
    const close = bus.close.bind(bus);
    bus.close = () => close().finally(() => port.close());
    return bus;
  } catch (error) {
    await port.close().catch(() => {});
    throw error;
  }
}
