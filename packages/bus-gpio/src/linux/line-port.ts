import { type GpioPort, LcmError, type Signal, systemClock } from '@lcm/core';
import { findChip, type GpioChipInfo, withChip } from './chips.js';
import { type Assignment, checkDistinct, type Pins } from './pins.js';
import { codeOf, type System } from './system.js';
import { configureLines, GET_VALUES, lineInfo, requestLines, SET_VALUES } from './uapi.js';

function offsetOf({ path, label, lines }: GpioChipInfo, { option, line }: Assignment): number {
  const named = lines.filter(({ name }) => name === line);
  const found = named[0] ?? (/^\d+$/.test(`${line}`) ? lines[Number(line)] : undefined);
  const chip = `${path} (${label})`;
  if (named.length > 1) {
    throw new LcmError(
      'INVALID_ARGUMENT',
      `${option}: several lines of ${chip} are named ${line}. Give an offset`,
    );
  }
  if (found) return found.offset;
  throw new LcmError(
    'NOT_FOUND',
    `${option}: ${chip} has no line ${JSON.stringify(line)}. Its offsets are 0 to ${lines.length - 1}, and gpioinfo lists the names`,
  );
}

/** Requests the assigned lines of one chip, all or none. */
export function openPort(system: System, assignments: readonly Assignment[], pins: Pins): GpioPort {
  const lines = assignments.map(({ line }) => line);
  const chip = findChip(system, pins.chip, lines);
  const offsets = assignments.map((assignment) => offsetOf(chip, assignment));
  checkDistinct(assignments, offsets);

  const signals = assignments.map(({ signal }) => signal);
  const maskOf = (pattern: RegExp) =>
    signals.reduce((mask, s, i) => (pattern.test(s) ? mask | (1 << i) : mask), 0);
  const outputs = maskOf(/^(?!BUSY|INT)/);
  const levels = maskOf(/WR|RD|CE|RST/) | (pins.backlightActiveLow ? 0 : maskOf(/BL/));

  const fd = withChip(system, chip.path, (chipFd) => {
    try {
      return requestLines(system, chipFd, offsets, outputs, levels);
    } catch (cause) {
      // A pin that is given to SPI or I2C fails with EINVAL on some chips.
      const held = offsets.flatMap((offset, i) => {
        const { used, consumer } = lineInfo(system, chipFd, offset);
        const holder = consumer ? `"${consumer}"` : 'the kernel';
        return used ? [`line ${offset} (${assignments[i]?.option}) is held by ${holder}`] : [];
      });
      if (!held.length && codeOf(cause) !== 'EBUSY') {
        const message = `${chip.path} refused lines ${offsets.join(', ')} (${codeOf(cause)}). Check that each can be a GPIO output`;
        throw new LcmError('IO', message, { cause });
      }
      throw new LcmError(
        'IN_USE',
        `On ${chip.path}, ${held.join(', ') || 'a line is held'}. Stop that program, turn off that interface, or use another pin`,
        { cause },
      );
    }
  });
  return new LinePort(system, fd, chip.path, signals, { outputs, levels, strobes: maskOf(/^(E2?|WR|RD)$/) });
}

/** One line request. */
class LinePort implements GpioPort {
  readonly clock = systemClock;
  readonly signals: readonly Signal[];
  readonly #system: System;
  readonly #fd: number;
  readonly #path: string;
  readonly #strobes: number;
  readonly #idle: number;
  /** `gpio_v2_line_values`: 64 bits of levels, then 64 of mask. */
  readonly #values = new Uint32Array(4);
  #release?: () => void;
  #outputs: number;
  #levels: number;

  constructor(
    system: System,
    fd: number,
    path: string,
    signals: Signal[],
    start: { outputs: number; levels: number; strobes: number },
  ) {
    this.signals = signals;
    this.#system = system;
    this.#fd = fd;
    this.#path = path;
    this.#release = system.adopt(fd);
    this.#outputs = start.outputs;
    this.#strobes = start.strobes;
    this.#levels = this.#idle = start.levels;
  }

  write(mask: number, levels: number): void {
    const driven = mask & this.#outputs;
    this.#exchange(SET_VALUES, driven, levels);
    this.#levels = (this.#levels & ~driven) | (levels & driven);
  }

  read(mask: number): number {
    return this.#exchange(GET_VALUES, mask & ((1 << this.signals.length) - 1), 0);
  }

  setDirection(mask: number, direction: 'input' | 'output', levels = 0): void {
    this.#checkOpen();
    const outputs = direction === 'output' ? this.#outputs | mask : this.#outputs & ~mask;
    const next = (this.#levels & ~mask) | (levels & mask);
    try {
      configureLines(this.#system, this.#fd, outputs, next);
    } catch (cause) {
      throw this.#failure(cause);
    }
    this.#outputs = outputs;
    this.#levels = next;
  }

  close(): void {
    if (!this.#release) return;
    try {
      // Many chips keep a released line's level, and an open read strobe would leave the module driving.
      this.write((this.#levels ^ this.#idle) & this.#strobes, this.#idle);
    } catch {
      // The chip is gone; the descriptor must still be closed.
    }
    this.#release();
    this.#release = undefined;
  }

  #exchange(request: number, mask: number, levels: number): number {
    this.#checkOpen();
    // The kernel refuses an empty mask.
    if (!mask) return 0;
    const values = this.#values;
    values[0] = levels & mask;
    values[2] = mask;
    try {
      this.#system.ioctl(this.#fd, request, values);
    } catch (cause) {
      throw this.#failure(cause);
    }
    return values[0] & mask;
  }

  #checkOpen(): void {
    if (!this.#release) throw new LcmError('CLOSED', 'Used after close(); open the lines again');
  }

  #failure(cause: unknown): LcmError {
    return new LcmError(
      'IO',
      `${this.#path} failed (${codeOf(cause)}). Check that the chip is still attached`,
      { cause },
    );
  }
}
