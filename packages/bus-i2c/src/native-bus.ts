import {
  type Bus,
  type Clock,
  type Cycle,
  checkBoolean,
  checkChoice,
  type GpioPort,
  type I2cPort,
  type Protocol,
  Queue,
  refuse,
  type Signal,
} from '@lcm/core';
import { byteTime, checkBatch } from './checks.js';
import { Device } from './device.js';
import { notWired } from './errors.js';

/** Options of {@link NativeI2cBus}. */
export interface NativeI2cOptions {
  /** The 7-bit address. Default 0x3C, which sheets also print as the write byte 0x78. */
  readonly address?: number;
  /** The speed at which the bus runs. This does not set it. Default 100000. */
  readonly hz?: number;
  /** GPIO lines for `RST`, `BL` or both. The bus owns them: `close()` closes them, and so does a refused option. */
  readonly lines?: GpioPort;
  /** Set this if a low level on `BL` turns the backlight on. Default `false`. */
  readonly backlightActiveLow?: boolean;
}

// Control bytes: Co (bit 7) says that one value follows, A0 (bit 6) that it is data.
const INSTRUCTION = 0x80;
const DATA = 0xc0;

/** A write-only bus to a controller with its own I2C interface, such as the IST3602. */
export class NativeI2cBus implements Bus {
  /** The port's time. */
  readonly clock: Clock;
  /** The signals of `lines`. */
  readonly signals: readonly Signal[];
  /** Data bits per transfer. */
  readonly width = 8;
  /** Always `false`. */
  readonly readable = false;
  readonly #device: Device;
  readonly #lines?: GpioPort;
  readonly #backlightActiveLow: boolean;
  /** The time of a control byte and its value, which passes before the chip acts again. */
  readonly #pairNs: number;
  readonly #queue = new Queue();
  /** The wanted levels of `lines`. */
  #levels: number;
  #readyAt = 0;

  /** Sends nothing yet. The I2C port stays the caller's to close, so several buses can share it. */
  constructor(
    port: I2cPort,
    { address = 0x3c, hz, lines, backlightActiveLow = false }: NativeI2cOptions = {},
  ) {
    if (lines !== undefined && !Array.isArray(lines?.signals)) {
      refuse('lines', 'a GpioPort, as from openGpioPort', lines);
    }
    this.signals = lines?.signals ?? [];
    try {
      for (const signal of this.signals) checkChoice('a signal of lines', signal, ['RST', 'BL']);
      this.#device = new Device(port, address, [0x3c]);
      this.#pairNs = 2 * byteTime(hz);
      this.#backlightActiveLow = checkBoolean('backlightActiveLow', backlightActiveLow);
    } catch (error) {
      lines?.close();
      throw error;
    }
    this.clock = port.clock;
    this.#lines = lines;
    this.#levels = this.#mask('RST') | (backlightActiveLow ? 0 : this.#mask('BL'));
  }

  /** Sends the cycles in one message, ending it only where the chip needs a longer wait. Drivers call this. */
  run(protocol: Protocol, cycles: readonly Cycle[]): Promise<Uint8Array> {
    return this.#queue.run(async () => {
      checkBatch(protocol, cycles, this.signals, 'native I2C controllers are not read');
      let bytes: number[] = [];
      let left = cycles.length;
      for (const { rs, value, busyNs } of cycles) {
        bytes.push(rs ? DATA : INSTRUCTION, value);
        // No byte is a no-op to the chip, so a message cannot be padded.
        if (--left && busyNs <= this.#pairNs) continue;
        await this.#until(this.#readyAt - this.#pairNs);
        try {
          await this.#device.write(bytes, { header: 0, unit: 2 });
        } finally {
          this.#readyAt = this.clock.now() + busyNs;
        }
        bytes = [];
      }
      return new Uint8Array(0);
    });
  }

  /** Asserts or releases reset, or switches the backlight. */
  setLine(line: 'RST' | 'BL', active: boolean): Promise<void> {
    return this.#queue.run(() => {
      const mask = this.#mask(line);
      if (!mask) throw notWired(line);
      const activeLow = line === 'RST' || this.#backlightActiveLow;
      this.#levels = (active ? !activeLow : activeLow) ? this.#levels | mask : this.#levels & ~mask;
      this.#lines?.write(mask, this.#levels & mask);
    });
  }

  /** Rejects with `UNSUPPORTED`: this bus senses neither line. */
  getLine(line: 'BUSY' | 'INT'): Promise<boolean> {
    return this.#queue.run(() => Promise.reject(notWired(line)));
  }

  /** Drives `lines` again as last asked for. I2C needs nothing, since each message starts afresh. */
  recover(): Promise<void> {
    return this.#queue.run(() =>
      this.#lines?.setDirection(this.#mask('RST') | this.#mask('BL'), 'output', this.#levels),
    );
  }

  /** Finishes pending calls, waits out the last busy time, and closes `lines`. Can be repeated. */
  close(): Promise<void> {
    return this.#queue.close(() => this.#until(this.#readyAt).finally(() => this.#lines?.close()));
  }

  /** Closes the bus, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #mask(signal: Signal): number {
    const index = this.signals.indexOf(signal);
    return index < 0 ? 0 : 1 << index;
  }

  async #until(deadlineNs: number): Promise<void> {
    if (deadlineNs > this.clock.now()) await this.clock.sleepUntil(deadlineNs);
  }
}
