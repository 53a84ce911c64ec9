import { type Cycle, checkInteger, LcmError, type Protocol, refuse, type Signal } from '@lcm/core';
import { notWired } from './errors.js';

/** An address as datasheets print it. */
export const hex = (address: number) => `0x${address.toString(16).toUpperCase().padStart(2, '0')}`;

/** Returns `address` if a device may have it. The rest of the 7-bit range is reserved by the I2C specification. */
export function checkAddress(address: number): number {
  const whole = Number.isInteger(address);
  if (whole && address >= 0x08 && address <= 0x77) return address;
  // Sheets often print the address with its read/write bit.
  const shifted = whole && address > 0x77 && address < 0xf0;
  const hint = shifted ? ` (in 7 bits, ${hex(address)} is ${hex(address >> 1)})` : '';
  return refuse('address', `a number from 0x08 to 0x77${hint}`, address);
}

/** The time of one byte and its acknowledge at a bus speed. */
export function byteTime(hz = 100_000): number {
  return Math.floor(9e9 / checkInteger('hz', hz, 1000, 3_400_000));
}

/** Refuses a batch that a bus with these signals cannot carry. `whyWriteOnly` is given if it may not read. */
export function checkBatch(
  { chips }: Protocol,
  cycles: readonly Cycle[],
  signals: readonly Signal[],
  whyWriteOnly?: string,
): void {
  for (const { op, chip } of cycles) {
    const { enable, levels } = chips[chip] ?? {};
    if (levels?.length) throw notWired('CS1');
    if (enable === 'E2' && !signals.includes(enable)) throw notWired(enable);
    if (op === 'wait') throw notWired('BUSY');
    if (whyWriteOnly && (op === 'read' || op === 'poll')) {
      throw new LcmError('WRITE_ONLY', `This bus is write-only: ${whyWriteOnly}`);
    }
  }
}
