import { checkInteger, LcmError } from '@lcm/core';
import { type Adapter, KERNEL_MAX_BYTES } from '../adapter-port.js';
import { hex } from '../checks.js';
import { overSmbus } from './smbus.js';
import { loadSystem, type Node } from './system.js';

const FUNC_I2C = 1;

function explain(path: string, cause: unknown): LcmError {
  if (cause instanceof LcmError) return cause;
  const code = String(Object(cause).code);
  if (/^E(ACCES|PERM)/.test(code)) {
    return new LcmError(
      'PERMISSION_DENIED',
      `No permission to open ${path}. Join the group that owns it (on a Raspberry Pi: sudo usermod -aG i2c $USER) and log in again`,
      { cause },
    );
  }
  if (/^E(NOENT|NODEV|NXIO|NOTDIR)/.test(code)) {
    return new LcmError(
      'NOT_FOUND',
      `${path} does not exist. Enable I2C (on a Raspberry Pi: sudo raspi-config nonint do_i2c 0; elsewhere: sudo modprobe i2c-dev) and see ls /dev/i2c-*`,
      { cause },
    );
  }
  return /^E(NOTTY|INVAL|ISDIR)/.test(code)
    ? new LcmError('UNSUPPORTED', `${path} is not an I2C adapter. See ls /dev/i2c-*`, { cause })
    : new LcmError('IO', `Cannot open ${path}: ${cause}`, { cause });
}

/** Opens an i2c-dev node. `hz` is its speed, where the device tree gives one. */
export async function openAdapter(bus: number | string): Promise<Adapter & { readonly hz?: number }> {
  const text = typeof bus === 'string' && bus ? bus : String(checkInteger('bus', bus, 0, 1_048_575));
  const path = text.replace(/^(?:i2c-)?(\d+)$/, '/dev/i2c-$1');
  const system = await loadSystem();
  const node = await system.open(path).catch((cause) => Promise.reject(explain(path, cause)));
  let link: Pick<Node, 'read' | 'write'> & { maxBytes: number };
  try {
    const functions = node.functions();
    link = functions & FUNC_I2C ? { ...node, maxBytes: KERNEL_MAX_BYTES } : overSmbus(node, functions);
    if (!link.maxBytes) {
      throw new LcmError(
        'UNSUPPORTED',
        `${path} is SMBus-only, and has no call that sends plain bytes. Use another I2C bus`,
      );
    }
  } catch (cause) {
    await node.close().catch(() => {});
    throw explain(path, cause);
  }

  let selected: number | undefined;
  async function select(address: number): Promise<void> {
    try {
      if (address !== selected) node.select(address);
      selected = address;
    } catch (cause) {
      if (Object(cause).code !== 'EBUSY') throw cause;
      const client = `${/\d*$/.exec(path)}-${address.toString(16).padStart(4, '0')}`;
      const name = (await system.attribute(path, `${client}/name`))?.toString().trim();
      throw new LcmError(
        'IN_USE',
        `${hex(address)} on ${path} belongs to a kernel driver${name ? ` (${name})` : ''}. Check the address, or remove that driver's overlay or module`,
        { cause },
      );
    }
  }

  const frequency = await system.attribute(path, 'of_node/clock-frequency');
  const hz = frequency?.length === 4 ? frequency.readUInt32BE() : 0;
  return {
    name: path,
    hz: hz >= 1000 && hz <= 3_400_000 ? hz : undefined,
    maxBytes: link.maxBytes,
    write: (address, bytes) => select(address).then(() => link.write(bytes)),
    read: (address, into) => select(address).then(() => link.read(into)),
    close: node.close,
  };
}
