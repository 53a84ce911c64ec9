import { type I2cFraming, type I2cPort, LcmError } from '@lcm/core';
import { checkAddress, hex } from './checks.js';

/** One address on a port. Turns a missing acknowledge into advice. */
export class Device {
  readonly #port: I2cPort & { readonly name?: string };
  readonly #address: number;
  readonly #usual: readonly number[];
  #answered = false;

  /** `usual` lists the addresses at which this kind of device is sold. */
  constructor(port: I2cPort, address: number, usual: readonly number[]) {
    if (typeof port?.write !== 'function' || !port.clock) {
      throw new LcmError('INVALID_ARGUMENT', 'Expected an I2cPort, as from openI2cPort or fromI2cBus');
    }
    this.#port = port;
    this.#address = checkAddress(address);
    this.#usual = usual;
  }

  write(bytes: readonly number[], framing?: I2cFraming): Promise<void> {
    return this.#explain(() => this.#port.write(this.#address, new Uint8Array(bytes), framing));
  }

  async readByte(): Promise<number> {
    return (await this.#explain(() => this.#port.read(this.#address, 1)))[0] as number;
  }

  async #explain<T>(transfer: () => Promise<T>): Promise<T> {
    try {
      const result = await transfer();
      this.#answered = true;
      return result;
    } catch (cause) {
      const where = `${hex(this.#address)} on ${this.#port.name ?? 'the I2C bus'}`;
      if (!(cause instanceof LcmError))
        throw new LcmError('IO', `Transfer to ${where} failed: ${cause}`, { cause });
      if (cause.code !== 'NO_ACKNOWLEDGE') throw cause;
      const others = this.#usual.filter((address) => address !== this.#address).map(hex);
      const advice = this.#answered
        ? 'It answered before, so check for a loose wire or a dip in its power'
        : `Check its power, SDA and SCL${others.length ? `, or try address ${others.join(' or ')}` : ''}`;
      throw new LcmError('NO_ACKNOWLEDGE', `No acknowledge from ${where}. ${advice}`, { cause });
    }
  }
}
