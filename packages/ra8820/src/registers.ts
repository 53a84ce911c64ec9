// The chip as the Z24064R sheet describes it: section 9 (registers) and section 12 (timing).
import { type BusTiming, checkChoice, checkInteger } from '@lcm/core';

/** The RAM that the registers can address: bytes across, and rows of dots. */
export const RAM_COLUMNS = 40;
export const RAM_ROWS = 240;

const ADDRESSES = {
  LCR: 0x00,
  MIR: 0x08,
  CCR: 0x10,
  CSCR: 0x18,
  AWRR: 0x20,
  DWRR: 0x28,
  AWBR: 0x30,
  DWBR: 0x38,
  AWLR: 0x40,
  DWLR: 0x48,
  AWTR: 0x50,
  DWTR: 0x58,
  CPXR: 0x60,
  CPYR: 0x70,
  BTR: 0x80,
  SCCR: 0x90,
  INTR: 0xa0,
  INTX: 0xb0,
  INTY: 0xb8,
  TPCR: 0xc0,
  TPDR: 0xc8,
  LCCR: 0xd0,
  PDR: 0xe0,
  FCR: 0xf0,
};

/** The registers that hold more than one value, with the mask of each. */
export const FIELDS = {
  LCR: { PW: 0xc0, SR: 0x20, RTM: 0x10, CG: 0x08, DP: 0x04, DK: 0x02, DV: 0x01 },
  MIR: { ABP: 0x80, CKN: 0x40, DISP: 0x20, PLR: 0x10, CKB: 0x03 },
  CCR: { ARI: 0x80, ALG: 0x40, WDI: 0x20, WBC: 0x10, AIX: 0x08, CP: 0x04, CK: 0x02, CSD: 0x01 },
  CSCR: { CR: 0xf0, DY: 0x0f },
  INTR: { BSY: 0x80, INA: 0x40, INX: 0x20, INY: 0x10, MSZ: 0x08, MSA: 0x04, MSX: 0x02, MSY: 0x01 },
  TPCR: { AZEN: 0x80, AZOE: 0x40, ADET: 0x10, AS: 0x0f },
  LCCR: { DZEN: 0x80, DZWE: 0x40, DRST: 0x20, DAC: 0x1f },
  FCR: { TNS: 0x80, BNK: 0x40, RM: 0x30, FDA: 0x08, ASC: 0x04, ABS: 0x03 },
};

/** The sheet's name for one of the 24 registers. */
export type RegisterName = keyof typeof ADDRESSES;

/**
 * A register's bit fields under the sheet's names, where numbered bits make one field: `PW1` and `PW2` are `PW`.
 * `never` for a register that holds a single number.
 */
export type RegisterFields<Name extends RegisterName> = Name extends keyof typeof FIELDS
  ? Record<keyof (typeof FIELDS)[Name], number>
  : never;

/** A value for every register that can be written. */
export type Registers = Record<Exclude<RegisterName, 'TPDR'>, number>;

/** New values for some registers: a byte, or some fields. A field that is `undefined` stays as it is. */
export type Changes = { [Name in keyof Registers]?: number | Partial<RegisterFields<Name>> };

type Masks = Readonly<Record<string, number>>;

export const address = (name: RegisterName) => ADDRESSES[name];
export const NAMES = Object.keys(ADDRESSES) as RegisterName[];
export const WRITABLE = NAMES.filter((name) => name !== 'TPDR');

/** Where a register does not read back all that was written to it, the bits that do. */
export const READ_BACK: Partial<Registers> = {
  MIR: 0x73,
  CCR: 0x7f,
  CPXR: 0,
  CPYR: 0,
  INTR: 0x07,
  TPCR: 0xcf,
};

/** How many values a register takes. Those of a left or right edge or an X count columns; top, bottom or Y, rows. */
const range = (name: RegisterName) =>
  /W[LR]|X/.test(name) ? RAM_COLUMNS : /W|Y/.test(name) ? RAM_ROWS : 256;

const masks = (name: RegisterName): Masks => (FIELDS as Record<string, Masks>)[name] ?? {};
const lowestBit = (mask: number) => mask & -mask;

export function decode<Name extends RegisterName>(name: Name, byte: number): RegisterFields<Name> {
  const fields = Object.entries(masks(name)).map(([field, mask]) => [field, (byte & mask) / lowestBit(mask)]);
  return Object.fromEntries(fields) as RegisterFields<Name>;
}

/** `byte` after a change. Throws `INVALID_ARGUMENT` for a value that the register cannot hold. */
export function encode<Name extends keyof Registers>(
  name: Name,
  byte: number,
  change: Changes[Name],
): number {
  if (!change || typeof change !== 'object' || !(name in FIELDS)) {
    return checkInteger(name, change, 0, range(name) - 1);
  }
  return Object.entries(change).reduce((result, [field, value]) => {
    const mask = masks(name)[checkChoice(`a field of ${name}`, field, Object.keys(masks(name)))] as number;
    const unit = lowestBit(mask);
    return value === undefined
      ? result
      : (result & ~mask) | (checkInteger(field, value, 0, mask / unit) * unit);
  }, byte);
}

/** The values of the `PW` field, in order. */
export const POWER_MODES = ['off', 'sleep', 'standby', 'normal'] as const;

/** Pin times with the 8 MHz clock, stretched by `factor` for a slower one. */
export const timing = (factor: number): BusTiming => ({
  cycleNs: 800 * factor,
  pulseNs: 400 * factor,
  restNs: 400 * factor,
  addressSetupNs: 63 * factor,
  dataSetupNs: 63 * factor,
  holdNs: 10 * factor,
  accessNs: 330 * factor,
});

/** How many times slower than 8 MHz the clock is that `MIR` selects. */
export const slowdown = (mir: number) => 8 >> (mir & FIELDS.MIR.CKB);

/** With `RTM` set, the chip drops half an access after 2 ms. */
export const AUTO_RESET_NS = 3e6;

// Unconfirmed: no source gives these times. The last two are as long as drivers for the RA8803 and RA8822 allow.
export const BUSY_RISE_NS = 800;
export const CHARACTER_NS = 100e3;
export const FILL_NS = 10e6;
export const SOFT_RESET_NS = 2e6;
export const RESET_HOLD_NS = 250e6;
export const RESET_WAIT_NS = 100e6;
