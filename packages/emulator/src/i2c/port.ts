import { type Clock, checkInteger, type I2cPort, LcmError } from '@lcm/core';
import type { I2cWires } from './wires.js';

/** The master on virtual I2C wires. It has no limit on a message's length, so it never cuts one. */
export class VirtualI2cPort implements I2cPort {
  readonly clock: Clock;
  readonly #wires: I2cWires;
  #closed = false;

  constructor(wires: I2cWires) {
    this.clock = wires.clock;
    this.#wires = wires;
  }

  /** The wires behind a port, for another module to join. */
  static wiresOf(port: I2cPort): I2cWires {
    if (port instanceof VirtualI2cPort) return port.#wires;
    throw new LcmError('INVALID_ARGUMENT', 'The i2c option must be the i2c port of another VirtualModule');
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    if (!ArrayBuffer.isView(bytes)) throw new LcmError('INVALID_ARGUMENT', 'bytes must be a Uint8Array');
    await this.#transfer(address, bytes, false);
  }

  async read(address: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(checkInteger('length', length, 0, 0xffff));
    await this.#transfer(address, bytes, true);
    return bytes;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.clock.sleepUntil(Math.max(this.#wires.freeNs, 0));
  }

  async #transfer(address: number, bytes: Uint8Array, reading: boolean): Promise<void> {
    if (this.#closed)
      throw new LcmError('CLOSED', 'This I2C port is closed. reopen() gives the module a new one');
    const failure = this.#wires.transfer(checkInteger('address', address, 0, 0x7f), bytes, reading);
    await this.clock.sleepUntil(this.#wires.freeNs);
    if (failure) throw failure;
  }
}
