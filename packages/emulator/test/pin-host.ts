import { expect } from 'vitest';
import { VirtualModule } from '../src/index.js';

/** Drives a virtual module's pins by name, with no bus or driver in between. */
export class PinHost {
  constructor(id = 'winstar-20x4', options = {}) {
    this.lcd = new VirtualModule(id, { oscillatorKhz: 270, ...options });
    this.narrow = !this.lcd.gpio.signals.includes('DB0');
    this.enable = 'E';
  }

  mask(...names) {
    const { signals } = this.lcd.gpio;
    return names.reduce(
      (mask, name) => (signals.includes(name) ? mask | (1 << signals.indexOf(name)) : mask),
      0,
    );
  }

  dataMask(byte = 0xff) {
    return this.mask(...[0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => byte & (1 << bit)).map((bit) => `DB${bit}`));
  }

  /** One port write. `DB` stands for all the data lines. */
  set({ DB, ...pins }) {
    const names = Object.keys(pins);
    const levels = this.mask(...names.filter((name) => pins[name])) | this.dataMask(DB ?? 0);
    this.lcd.gpio.write(this.mask(...names) | (DB === undefined ? 0 : this.dataMask()), levels);
    return this;
  }

  wait(ns) {
    this.lcd.clock.spinUntil(this.lcd.clock.now() + ns);
    return this;
  }

  /** Takes 2 µs, and `E` falls at the very end of them. */
  strobe(rs, lines) {
    this.wait(500).set({ RS: rs, RW: 0, DB: lines }).wait(500);
    return this.set({ [this.enable]: 1 })
      .wait(1000)
      .set({ [this.enable]: 0 });
  }

  /** A byte, with no wait after it. */
  byte(rs, value) {
    this.strobe(rs, value);
    return this.narrow ? this.strobe(rs, value << 4) : this;
  }

  command(...values) {
    for (const value of values) this.byte(0, value).wait(7e6);
    return this;
  }

  data(values) {
    for (const value of values)
      this.byte(1, typeof value === 'string' ? value.charCodeAt(0) : value).wait(100e3);
    return this;
  }

  sample() {
    const levels = this.lcd.gpio.read(this.dataMask());
    return [0, 1, 2, 3, 4, 5, 6, 7].reduce(
      (byte, bit) => (levels & this.dataMask(1 << bit) ? byte | (1 << bit) : byte),
      0,
    );
  }

  release() {
    this.lcd.gpio.setDirection(this.dataMask(), 'input');
    return this;
  }

  take() {
    this.lcd.gpio.setDirection(this.dataMask(), 'output');
    return this;
  }

  readStrobe(rs) {
    this.wait(500).release().set({ RS: rs, RW: 1 }).wait(500);
    const lines = this.set({ [this.enable]: 1 })
      .wait(500)
      .sample();
    this.set({ [this.enable]: 0 })
      .wait(500)
      .take();
    return lines;
  }

  read(rs) {
    const first = this.readStrobe(rs);
    const value = this.narrow ? first | (this.readStrobe(rs) >> 4) : first;
    if (rs) this.wait(100e3);
    return value;
  }

  /** The start-up of HD44780U pages 45 and 46, then display on. `modes` are the N and F bits. */
  start(modes = 0x08) {
    this.wait(50e6);
    for (const lines of this.narrow ? [0x30, 0x30, 0x30, 0x20] : [0x30, 0x30, 0x30])
      this.strobe(0, lines).wait(5e6);
    return this.command((this.narrow ? 0x20 : 0x30) | modes, 0x08, 0x01, 0x06, 0x0c);
  }

  get rows() {
    return this.lcd.lines().map((line) => line.trimEnd());
  }

  get rules() {
    return this.lcd.violations.map(({ rule }) => rule);
  }

  /** The dots of one character cell, a number a row. */
  cell(column, row = 0) {
    const { width, height, data } = this.lcd.dots();
    const cellHeight = height / this.lcd.lines().length;
    const dot = (x, y) => (data[y * Math.ceil(width / 8) + (x >> 3)] >> (7 - (x & 7))) & 1;
    return Array.from({ length: cellHeight }, (_, y) =>
      [0, 1, 2, 3, 4].reduce((bits, x) => (bits << 1) | dot(column * 5 + x, row * cellHeight + y), 0),
    );
  }
}

/** Matches an `LcmError` by its code and a part of its message. */
export function lcmError(code, part = '') {
  return expect.objectContaining({ code, message: expect.stringContaining(part) });
}
