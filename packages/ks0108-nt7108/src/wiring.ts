import { type Bus, LcmError } from '@lcm/core';

export function requireReads(bus: Bus, purpose: string): void {
  if (!bus.readable) {
    throw new LcmError(
      'WRITE_ONLY',
      `${purpose} needs a bus that may read. Wire R/W and open the bus with read: true; a 5 V module needs a level shifter for that`,
    );
  }
}

export function requireLine(bus: Bus, line: string, purpose: string): void {
  if (!bus.signals.some((signal) => signal === line)) {
    throw new LcmError('UNSUPPORTED', `${purpose} needs the ${line} line; check the pins given to the bus`);
  }
}
