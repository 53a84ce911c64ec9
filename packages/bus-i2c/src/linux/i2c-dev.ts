import { checkInteger, LcmError } from '@lcm/core';
import { type Adapter, KERNEL_MAX_BYTES } from '../adapter-port.js';
import { hex } from '../checks.js';
import { codeOf } from '../errors.js';
import { overSmbus } from './smbus.js';
import { loadSystem, type Node } from './system.js';

const FUNC_I2C = 1;

function openError(cause: unknown, path: string): LcmError {
  if (/^E(ACCES|PERM)/.test(codeOf(cause))) {
    return new LcmError(
      'PERMISSION_DENIED',
      `No permission to open ${path}. Join its group (on a Raspberry Pi: sudo usermod -aG i2c $USER) and log in again`,
      { cause },
    );
  }
  if (/^E(NOENT|NODEV|NXIO|NOTDIR)/.test(codeOf(cause))) {
    return new LcmError(
      'NOT_FOUND',
      `${path} does not exist. Enable I2C (on a Raspberry Pi: sudo raspi-config nonint do_i2c 0; elsewhere: sudo modprobe i2c-dev). See ls /dev/i2c-*`,
      { cause },
    );
  }
  return /^E(NOTTY|INVAL|ISDIR)/.test(codeOf(cause))
    ? new LcmError('UNSUPPORTED', `${path} is not an I2C adapter. See ls /dev/i2c-*`, { cause })
    : new LcmError('IO', `Cannot open ${path} (${cause})`, { cause });
}

/** Opens an i2c-dev node. `hz` is its speed, where the device tree gives one. */
export async function openAdapter(bus: number | string): Promise<Adapter & { readonly hz?: number }> {
  const text = typeof bus === 'string' && bus ? bus : `${checkInteger('bus', bus, 0, 2 ** 20 - 1)}`;
  const path = text.replace(/^(?:i2c-)?(\d+)$/, '/dev/i2c-$1');
  const system = await loadSystem();
  let node: Node | undefined;
  try {
    node = await system.open(path);
    const { select, close } = node;
    const functions = node.functions();
    const link = functions & FUNC_I2C ? { ...node, maxBytes: KERNEL_MAX_BYTES } : overSmbus(node, functions);

    const transfer = (direction: 'read' | 'write') => async (address: number, bytes: Uint8Array) => {
      try {
        select(address);
      } catch (cause) {
        if (codeOf(cause) !== 'EBUSY') throw cause;
        const client = `${/\d*$/.exec(path)}-${address.toString(16).padStart(4, '0')}`;
        const name = (await system.attribute(path, `${client}/name`))?.toString().trim();
        throw new LcmError(
          'IN_USE',
          `${hex(address)} on ${path} belongs to a kernel driver${name ? ` (${name})` : ''}. Check the address, or remove its overlay or module`,
          { cause },
        );
      }
      return link[direction](bytes);
    };

    const frequency = await system.attribute(path, 'of_node/clock-frequency');
    const hz = frequency?.length === 4 ? frequency.readUInt32BE() : 0;
    return {
      name: path,
      hz: hz >= 1000 && hz <= 3_400_000 ? hz : undefined,
      maxBytes: link.maxBytes,
      write: transfer('write'),
      read: transfer('read'),
      close,
    };
  } catch (cause) {
    await node?.close().catch(() => {});
    throw openError(cause, path);
  }
}
