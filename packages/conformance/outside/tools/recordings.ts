import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { lcm, scratch } from '../../../cli/test/lcm.js';

/** Four rows that fill a 20x4, in characters whose codes are their ASCII. */
export const ROWS = [
  'Read back by others,',
  'abcdefghijklmnopqrst',
  '0123456789 (+-*/=<>)',
  'the last cell is: #!',
];

const path = scratch();
let files = 0;

/** Writes a file that goes away after the tests, and returns its path. */
export function save(extension: string, content: string | Uint8Array = ''): string {
  const file = path(`${files++}.${extension}`);
  writeFileSync(file, content);
  return file;
}

/** Runs `lcm` with `--record`, and returns the recording's path. */
export async function record(...args: string[]): Promise<string> {
  const file = save('vcd');
  expect(await lcm([...args, '--record', file])).toMatchObject({ status: 0, stderr: '' });
  return file;
}

/** A copy of a recording with a fault in it. */
export const spoil = (file: string, fault: (vcd: string) => string) =>
  save('vcd', fault(readFileSync(file, 'utf8')));

/** The fault of two crossed wires. */
export const crossed = (a: string, b: string) => (vcd: string) =>
  vcd.replace(new RegExp(` (${a}|${b}) \\$end`, 'g'), (_, name) => ` ${name === a ? b : a} $end`);

/** The fault of a host that takes only `share` of every time. */
export const hurried = (share: number) => (vcd: string) =>
  vcd.replace(/^#(\d+)$/gm, (_, ns) => `#${Math.round(ns * share)}`);
