import { open, readFile, realpath } from 'node:fs/promises';
import { getSystemErrorName } from 'node:util';
import { LcmError } from '@lcm/core';

/** An open device node. Transfers run off the main thread. Failures carry the errno's name as `code`. */
export interface Node {
  /** The `I2C_FUNC_*` bits. */
  functions(): number;
  /** Chooses the address of later transfers. */
  select(address: number): void;
  write(bytes: Uint8Array): Promise<number>;
  read(into: Uint8Array): Promise<number>;
  /** The `I2C_SMBUS` ioctl. `data` is a whole `i2c_smbus_data`. */
  smbus(read: boolean, command: number, size: number, data: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

/** The system calls that this package makes. */
export interface System {
  open(path: string): Promise<Node>;
  /** A file under the node's folder in sysfs, if there is one. */
  attribute(path: string, name: string): Promise<Buffer | undefined>;
}

const I2C_SLAVE = 0x703;
const I2C_FUNCS = 0x705;
const I2C_SMBUS = 0x720;

let loaded: System | undefined;

/** Loads koffi on first use, so that importing this package works everywhere. */
export async function loadSystem(): Promise<System> {
  if (process.platform !== 'linux') {
    throw new LcmError(
      'UNSUPPORTED',
      `i2c-dev needs Linux, and this is ${process.platform}. Use @lcm/emulator here`,
    );
  }
  try {
    const { default: koffi } = await import('koffi');
    loaded ??= bind(koffi);
    return loaded;
  } catch (cause) {
    throw new LcmError(
      'UNSUPPORTED',
      `Cannot load koffi on ${process.arch}. Reinstall with optional dependencies, or use fromI2cBus; 32-bit ARM needs ARMv7 and glibc 2.34`,
      { cause },
    );
  }
}

function bind(koffi: Pick<typeof import('koffi'), 'load' | 'errno' | 'struct' | 'pointer'>): System {
  // musl answers to this name too.
  const libc = koffi.load('libc.so.6');
  const ioctl = (argument: string | ReturnType<typeof koffi.pointer>) =>
    libc.func('ioctl', 'int', ['int', 'unsigned long', argument]);
  const withNumber = ioctl('unsigned long');
  const withBuffer = ioctl('void *');
  const withSmbus = ioctl(
    koffi.pointer(koffi.struct({ read: 'uint8', command: 'uint8', size: 'uint32', data: 'void *' })),
  );
  const failure = () => {
    const code = getSystemErrorName(-koffi.errno());
    return Object.assign(new Error(`${code} from ioctl`), { code });
  };
  return {
    async open(path) {
      const file = await open(path, 'r+');
      return {
        functions() {
          // An unsigned long, low word first: koffi runs only on little-endian machines.
          const bits = new Uint32Array(2);
          if (withBuffer(file.fd, I2C_FUNCS, bits) < 0) throw failure();
          return bits[0] as number;
        },
        select(address) {
          if (withNumber(file.fd, I2C_SLAVE, address) < 0) throw failure();
        },
        write: async (bytes) => (await file.write(bytes)).bytesWritten,
        read: async (into) => (await file.read(into, 0, into.length, null)).bytesRead,
        smbus: (read, command, size, data) =>
          new Promise((resolve, reject) => {
            const request = { read: Number(read), command, size, data };
            withSmbus.async(file.fd, I2C_SMBUS, request, (error: unknown, result: number) =>
              error || result < 0 ? reject(error ?? failure()) : resolve(),
            );
          }),
        close: () => file.close(),
      };
    },
    attribute: (path, name) =>
      realpath(path)
        .then((real) => readFile(`/sys/bus/i2c/devices/${real.split('/').pop()}/${name}`))
        .catch(() => undefined),
  };
}
