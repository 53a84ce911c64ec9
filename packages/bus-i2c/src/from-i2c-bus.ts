import { type I2cPort, LcmError } from '@lcm/core';
import { AdapterPort, KERNEL_MAX_BYTES } from './adapter-port.js';
import { hex } from './checks.js';
import { codeOf } from './errors.js';

/** What is needed of a handle from the `i2c-bus` package. Its `I2CBus` and `PromisifiedBus` both fit. */
export interface I2cBusHandle {
  /** Sends one message, and reports through the callback or a promise. */
  i2cWrite(address: number, length: number, buffer: never, callback: never): unknown;
  /** Receives one message, and reports through the callback or a promise. */
  i2cRead(address: number, length: number, buffer: never, callback: never): unknown;
  /** Closes the handle, and reports through the callback or a promise. */
  close(callback: never): unknown;
}

// `i2c-bus` gives only a number for some of these.
const ERRNO_NAMES: Record<number, string> = {
  6: 'ENXIO',
  16: 'EBUSY',
  22: 'EINVAL',
  90: 'EMSGSIZE',
  95: 'ENOTSUP',
  121: 'EREMOTEIO',
};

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
  const name = number === undefined ? 'the i2c-bus handle' : `/dev/i2c-${number}`;
  const transfer = (method: 'i2cWrite' | 'i2cRead') => (address: number, bytes: Uint8Array) =>
    call((done) => handle[method](address, bytes.length, asBuffer(bytes), done)).catch((cause) => {
      const code = ERRNO_NAMES[Math.abs(cause?.errno)];
      if (code) cause.code = code;
      if (codeOf(cause) !== 'EBUSY') throw cause;
      const message = `${hex(address)} on ${name} is busy. Check for a kernel driver or another master`;
      throw new LcmError('IN_USE', message, { cause });
    });
  return new AdapterPort({
    name,
    maxBytes: KERNEL_MAX_BYTES,
    write: transfer('i2cWrite'),
    read: transfer('i2cRead'),
    async close() {
      await call((done) => handle.close(done));
    },
  });
}
