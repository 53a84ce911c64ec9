import { checkInteger, type I2cFraming, type I2cPort, LcmError, Queue, systemClock } from '@lcm/core';
import { checkAddress, hex } from './checks.js';

/** An operating system's I2C adapter. It is given one message at a time, and fails with a system error. */
export interface Adapter {
  /** What to call it in errors. */
  readonly name: string;
  /** The longest message worth trying. */
  readonly maxBytes: number;
  /** Resolves to the number of bytes sent. */
  write(address: number, bytes: Uint8Array): Promise<number>;
  /** Resolves to the number of bytes received. */
  read(address: number, into: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

/** i2c-dev cuts a longer write wherever this falls. */
export const KERNEL_MAX_BYTES = 8192;

// Linux adapters differ in how they report these. `i2c-bus` gives only a number for some.
const NO_ACKNOWLEDGE: unknown[] = ['ENXIO', 'EREMOTEIO', 6, 121];
const REFUSED: unknown[] = ['ENOTSUP', 'EOPNOTSUPP', 'EINVAL', 'EMSGSIZE', 95, 22, 90];
const IN_USE: unknown[] = ['EBUSY', 16];

function is(kinds: unknown[], error: unknown): boolean {
  const { code, errno = 0 } = Object(error);
  return kinds.includes(code) || kinds.includes(Math.abs(errno));
}

/** Makes an adapter a port: queues transfers, cuts messages to the length that it takes, and names failures. */
export class AdapterPort implements I2cPort {
  readonly clock = systemClock;
  readonly name: string;
  readonly #adapter: Adapter;
  readonly #queue = new Queue();
  #maxBytes: number;

  constructor(adapter: Adapter) {
    this.name = adapter.name;
    this.#adapter = adapter;
    this.#maxBytes = adapter.maxBytes;
  }

  write(
    address: number,
    bytes: Uint8Array,
    { header, unit }: I2cFraming = { header: 0, unit: 1 },
  ): Promise<void> {
    return this.#transfer(address, async () => {
      if (!ArrayBuffer.isView(bytes)) throw new LcmError('INVALID_ARGUMENT', 'bytes must be a Uint8Array');
      checkInteger('framing.header', header, 0, bytes.length);
      checkInteger('framing.unit', unit, 1, KERNEL_MAX_BYTES - header);
      let maxBytes = this.#maxBytes;
      for (let at = header; ; ) {
        const units = Math.max(1, Math.floor((maxBytes - header) / unit));
        const body = bytes.subarray(at, at + units * unit);
        const piece = new Uint8Array(header + body.length);
        piece.set(bytes.subarray(0, header));
        piece.set(body, header);
        try {
          checkCount(await this.#adapter.write(address, piece), piece);
        } catch (error) {
          // An adapter refuses a length before it sends anything, so trying a shorter piece is no blind resend.
          if (body.length <= unit || !is(REFUSED, error)) throw error;
          maxBytes = Math.ceil(piece.length / 2);
          continue;
        }
        this.#maxBytes = maxBytes;
        at += body.length;
        if (at >= bytes.length) return;
      }
    });
  }

  read(address: number, length: number): Promise<Uint8Array> {
    return this.#transfer(address, async () => {
      const bytes = new Uint8Array(checkInteger('length', length, 1, KERNEL_MAX_BYTES));
      checkCount(await this.#adapter.read(address, bytes), bytes);
      return bytes;
    });
  }

  close(): Promise<void> {
    return this.#queue.close(() =>
      this.#adapter.close().catch((cause) => {
        throw new LcmError('IO', `Cannot close ${this.name}: ${cause}`, { cause });
      }),
    );
  }

  #transfer<T>(address: number, work: () => Promise<T>): Promise<T> {
    return this.#queue.run(async () => {
      const where = `${hex(checkAddress(address))} on ${this.name}`;
      try {
        return await work();
      } catch (cause) {
        if (cause instanceof LcmError) throw cause;
        const [code, message] = is(NO_ACKNOWLEDGE, cause)
          ? ([
              'NO_ACKNOWLEDGE',
              `No acknowledge from ${where}. Check the address, power, SDA and SCL`,
            ] as const)
          : is(REFUSED, cause)
            ? ([
                'UNSUPPORTED',
                `The adapter refuses this message to ${where} (${cause}). Use another I2C bus`,
              ] as const)
            : is(IN_USE, cause)
              ? (['IN_USE', `${where} is busy: check for a kernel driver or another master`] as const)
              : ([
                  'IO',
                  `Transfer to ${where} failed (${cause}). Check the address, wires and pull-ups`,
                ] as const);
        throw new LcmError(code, message, { cause });
      }
    });
  }
}

function checkCount(count: number, { length }: Uint8Array): void {
  if (count !== length) throw new Error(`only ${count} of ${length} bytes`);
}
