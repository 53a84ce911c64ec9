import { closeSync, openSync, readdirSync } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import { LcmError } from '@lcm/core';

/** The system calls that this package makes. Each throws an error whose `code` is the errno's name. */
export interface System {
  /** The names in `/dev`. */
  devices(): string[];
  open(path: string): number;
  close(fd: number): void;
  ioctl(fd: number, request: number, argument: Uint32Array): void;
  /** Takes charge of a descriptor that an ioctl made. Returns the function that closes it. */
  adopt(fd: number): () => void;
}

let loaded: System | undefined;

/** Loads koffi on first use, so that importing this package works everywhere. */
export async function loadSystem(): Promise<System> {
  if (process.platform !== 'linux') {
    throw new LcmError(
      'UNSUPPORTED',
      `GPIO needs Linux, and this is ${process.platform}. Use @lcm/emulator here`,
    );
  }
  try {
    const { default: koffi } = await import('koffi');
    loaded ??= bind(koffi);
    return loaded;
  } catch (cause) {
    throw new LcmError(
      'UNSUPPORTED',
      `Cannot load koffi on ${process.arch}. Reinstall with optional dependencies; 32-bit ARM needs ARMv7 and glibc 2.34`,
      { cause },
    );
  }
}

function bind(koffi: Pick<typeof import('koffi'), 'load' | 'errno'>): System {
  // musl answers to this name too.
  const libc = koffi.load('libc.so.6');
  const ioctl = libc.func('int ioctl(int, unsigned long, void *)');
  const close = libc.func('int close(int)');
  // Node does not know these descriptors, so a worker thread that ended would leave its lines held.
  const adopted = new Set<number>();
  process.on('exit', () => {
    for (const fd of adopted) close(fd);
  });
  return {
    devices: () => readdirSync('/dev'),
    open: (path) => openSync(path, 'r+'),
    close: closeSync,
    ioctl(fd, request, argument) {
      if (ioctl(fd, request, argument) >= 0) return;
      const code = getSystemErrorName(-koffi.errno());
      throw Object.assign(new Error(`${code} from ioctl`), { code });
    },
    adopt(fd) {
      adopted.add(fd);
      return () => adopted.delete(fd) && close(fd);
    },
  };
}

/** The errno's name in a system error. */
export const codeOf = (error: unknown): string => Object(error).code;
