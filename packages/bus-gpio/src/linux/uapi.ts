// The GPIO character device, version 2, from <linux/gpio.h>. Its structs have one layout on every architecture,
// and koffi runs only on little-endian ones, so a 64-bit field is two words, the low one first.
import type { System } from './system.js';

const GET_CHIPINFO = 0x8044b401;
const GET_LINEINFO = 0xc100b405;
const GET_LINE = 0xc250b407;
export const SET_CONFIG = 0xc110b40d;
export const GET_VALUES = 0xc010b40e;
export const SET_VALUES = 0xc010b40f;

const FLAG_USED = 1;
const FLAG_INPUT = 4;
const FLAG_OUTPUT = 8;
const ATTR_FLAGS = 1;
const ATTR_OUTPUT_VALUES = 2;

const struct = (bytes: number) => new Uint32Array(bytes / 4);

function text({ buffer }: Uint32Array, at: number): string {
  return new TextDecoder().decode(new Uint8Array(buffer, at, 32)).split('\0')[0] as string;
}

/** `gpiochip_info`. */
export function chipInfo(system: System, fd: number) {
  const info = struct(68);
  system.ioctl(fd, GET_CHIPINFO, info);
  return { name: text(info, 0), label: text(info, 32), count: info[64 / 4] as number };
}

/** `gpio_v2_line_info`. */
export function lineInfo(system: System, fd: number, offset: number) {
  const info = struct(256);
  info[64 / 4] = offset;
  system.ioctl(fd, GET_LINEINFO, info);
  return {
    offset,
    name: text(info, 0),
    consumer: text(info, 32),
    used: ((info[72 / 4] as number) & FLAG_USED) !== 0,
  };
}

/**
 * `gpio_v2_line_config`: the lines in `outputs` drive `levels`, and the rest are inputs. It states every output's
 * level, since the kernel drives any other output low.
 */
export function lineConfig(outputs: number, levels: number): Uint32Array {
  const words = struct(272);
  words[0] = FLAG_INPUT;
  words[8 / 4] = 2;
  words.set(
    [ATTR_FLAGS, 0, FLAG_OUTPUT, 0, outputs, 0, ATTR_OUTPUT_VALUES, 0, levels, 0, outputs, 0],
    32 / 4,
  );
  return words;
}

/** Requests all the lines or none, and returns their descriptor. */
export function requestLines(
  system: System,
  fd: number,
  offsets: number[],
  outputs: number,
  levels: number,
): number {
  const request = struct(592);
  request.set(offsets);
  new Uint8Array(request.buffer).set(new TextEncoder().encode(`lcm (pid ${process.pid})`), 256);
  request.set(lineConfig(outputs, levels), 288 / 4);
  request[560 / 4] = offsets.length;
  system.ioctl(fd, GET_LINE, request);
  return request[588 / 4] as number;
}
