import { type GpioPort, LcmError, systemClock } from '@lcm/core';
import { findChip, type GpioChipInfo, type GpioLineInfo, withChip } from './chips.js';
import { type Assignment, checkDistinct, type Pins } from './pins.js';
import { codeOf, type System } from './system.js';
import { GET_VALUES, lineConfig, lineInfo, requestLines, SET_CONFIG, SET_VALUES } from './uapi.js';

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

/** Says why a chip refused `lines`, of which there is one for each assignment. */
function requestError(
  cause: unknown,
  path: string,
  lines: GpioLineInfo[],
  assignments: readonly Assignment[],
): LcmError {
  // A pin that is given to SPI or I2C fails with EINVAL on some chips.
  const held = lines.flatMap(({ offset, used, consumer }, i) =>
    used
      ? `line ${offset} (${assignments[i]?.option}) is held by ${consumer ? `"${consumer}"` : 'the kernel'}`
      : [],
  );
  return held.length || codeOf(cause) === 'EBUSY'
    ? new LcmError(
        'IN_USE',
        `On ${path}, ${held.join(', ') || 'a line is held'}. Stop that program, turn off that interface, or use another pin`,
        { cause },
      )
    : new LcmError(
        'IO',
        `${path} refused the lines (${codeOf(cause)}). Check that each can be a GPIO output`,
        { cause },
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
  const idle = maskOf(/WR|RD|CE|RST/) | (pins.backlightActiveLow ? 0 : maskOf(/BL/));
  let outputs = maskOf(/^(?!BUSY|INT)/);
  let driven = idle;

  const fd = withChip(system, chip.path, (chipFd) => {
    try {
      return requestLines(system, chipFd, offsets, outputs, driven);
    } catch (cause) {
      const lines = offsets.map((offset) => lineInfo(system, chipFd, offset));
      throw requestError(cause, chip.path, lines, assignments);
    }
  });
  let release: (() => void) | undefined = system.adopt(fd);

  /** Makes a system call on the lines in `mask`. The kernel refuses an empty mask. */
  function call(request: number, mask: number, argument: Uint32Array): void {
    if (!release) throw new LcmError('CLOSED', 'Used after close(); open the lines again');
    try {
      if (mask) system.ioctl(fd, request, argument);
    } catch (cause) {
      const message = `${chip.path} failed (${codeOf(cause)}). Check that it is still attached`;
      throw new LcmError('IO', message, { cause });
    }
  }

  /** `gpio_v2_line_values`: 64 bits of levels, then 64 of mask. */
  const values = new Uint32Array(4);
  function exchange(request: number, mask: number, levels: number): number {
    values[0] = levels & mask;
    values[2] = mask;
    call(request, mask, values);
    return values[0] & mask;
  }

  function write(mask: number, levels: number): void {
    const moved = mask & outputs;
    exchange(SET_VALUES, moved, levels);
    driven = (driven & ~moved) | (levels & moved);
  }

  return {
    clock: systemClock,
    signals,
    write,
    read: (mask) => exchange(GET_VALUES, mask & ((1 << signals.length) - 1), 0),
    setDirection(mask, direction, levels = 0) {
      const nextOutputs = direction === 'output' ? outputs | mask : outputs & ~mask;
      const nextLevels = (driven & ~mask) | (levels & mask);
      call(SET_CONFIG, mask, lineConfig(nextOutputs, nextLevels));
      outputs = nextOutputs;
      driven = nextLevels;
    },
    close() {
      try {
        // Many chips keep a released line's level, and an open read strobe would leave the module driving.
        write((driven ^ idle) & maskOf(/^(E2?|WR|RD)$/), idle);
      } catch {
        // The port is closed already, or the chip is gone and the descriptor must still be closed.
      }
      release?.();
      release = undefined;
    },
  };
}
