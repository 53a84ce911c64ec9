import { type Cycle, checkChoice, checkInteger, LcmError, type Protocol, type Signal } from '@lcm/core';

const OPS: readonly Cycle['op'][] = ['write', 'strobe', 'read', 'poll', 'wait'];

/** An address as datasheets print it. */
export const hex = (address: number) => `0x${address.toString(16).toUpperCase().padStart(2, '0')}`;

/** Returns `address` if a device may have it. The rest of the 7-bit range is reserved by the I2C specification. */
export function checkAddress(address: number): number {
  const whole = Number.isInteger(address) && address >= 0;
  if (whole && address >= 0x08 && address <= 0x77) return address;
  const hint = whole && address > 0x77 && address < 0xf0 ? `; in 7 bits that is ${hex(address >> 1)}` : '';
  const got = whole ? hex(address) : typeof address === 'string' ? `"${address}"` : address;
  throw new LcmError('INVALID_ARGUMENT', `address must be a number from 0x08 to 0x77, got ${got}${hint}`);
}

/** Refuses a misspelt key, which would otherwise give way to a default. `known` is separated by spaces. */
export function checkKeys(name: string, object: object, known: string): void {
  for (const [key, value] of Object.entries(object))
    if (value !== undefined) checkChoice(name, key, known.split(' '));
}

/** The time of one byte and its acknowledge at a bus speed. */
export function byteTime(hz = 100_000): number {
  return Math.floor(9e9 / checkInteger('hz', hz, 1000, 3_400_000));
}

/** The error for a line that is needed but absent. */
export function notWired(signal: string): LcmError {
  return new LcmError(
    'UNSUPPORTED',
    `${signal} is not wired on this I2C bus: check the board or lines option`,
  );
}

/** Refuses a batch that a bus with these signals cannot carry. `whyWriteOnly` is given if it may not read. */
export function checkBatch(
  { chips }: Protocol,
  cycles: readonly Cycle[],
  signals: readonly Signal[],
  whyWriteOnly?: string,
): void {
  const missing = chips.map(({ enable, levels }) =>
    levels?.length ? 'CS1' : enable === 'E2' && !signals.includes(enable) && enable,
  );
  for (const { op, chip, value, busyNs } of cycles) {
    const line = missing[checkInteger('cycle.chip', chip, 0, chips.length - 1)] || (op === 'wait' && 'BUSY');
    checkInteger('cycle.value', value, 0, 255);
    if (!OPS.includes(op) || !(busyNs >= 0 && busyNs < Infinity)) {
      throw new LcmError('INVALID_ARGUMENT', `Not a cycle: op ${op}, busyNs ${busyNs}`);
    }
    if (line) throw notWired(line);
    if (whyWriteOnly && (op === 'read' || op === 'poll')) {
      throw new LcmError('WRITE_ONLY', `This bus is write-only: ${whyWriteOnly}`);
    }
  }
}
