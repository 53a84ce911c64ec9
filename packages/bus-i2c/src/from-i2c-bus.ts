import { type I2cPort, LcmError } from '@lcm/core';
import { AdapterPort, KERNEL_MAX_BYTES } from './adapter-port.js';

/** What is needed of a handle from the `i2c-bus` package. Its `I2CBus` and `PromisifiedBus` both fit. */
export interface I2cBusHandle {
  /** Sends one message, and reports through the callback or a promise. */
  i2cWrite(address: number, length: number, buffer: never, callback: never): unknown;
  /** Receives one message, and reports through the callback or a promise. */
  i2cRead(address: number, length: number, buffer: never, callback: never): unknown;
  /** Closes the handle, and reports through the callback or a promise. */
  close(callback: never): unknown;
}

/** Calls a method of either kind of handle: a promisified one ignores the callback. */
function call(start: (callback: never) => unknown): Promise<number> {
  return new Promise((resolve, reject) => {
    const callback = (error: unknown, count: number) => (error ? reject(error) : resolve(count));
    const promise = start(callback as never) as
      | Promise<{ bytesWritten?: number; bytesRead: number }>
      | undefined;
    promise?.then?.((result) => resolve(result?.bytesWritten ?? result?.bytesRead), reject);
  });
}

/** `i2c-bus` insists on a Buffer, which exists wherever it runs. This one shares the array's memory. */
function asBuffer(bytes: Uint8Array): never {
  return (globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes) as never;
}

/**
 * Makes a port of an open `i2c-bus` handle, plain or promisified, for programs that already have one. Closing the
 * port closes the handle; closing a bus on the port does not.
 */
export function fromI2cBus(handle: I2cBusHandle): I2cPort {
  if (typeof handle?.i2cWrite !== 'function') {
    throw new LcmError(
      'INVALID_ARGUMENT',
      'Expected a handle from i2c-bus: openSync(1), or await openPromisified(1)',
    );
  }
  // The package has no public way to ask for the number, so errors do without it if this changes.
  const inner = handle as { _busNumber?: number; _bus?: { _busNumber?: number } };
  const number = inner._busNumber ?? inner._bus?._busNumber;
  return new AdapterPort({
    name: number === undefined ? 'the i2c-bus handle' : `/dev/i2c-${number}`,
    maxBytes: KERNEL_MAX_BYTES,
    write: (address, bytes) => call((done) => handle.i2cWrite(address, bytes.length, asBuffer(bytes), done)),
    read: (address, into) => call((done) => handle.i2cRead(address, into.length, asBuffer(into), done)),
    async close() {
      await call((done) => handle.close(done));
    },
  });
}
