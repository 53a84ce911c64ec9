import { crc32, inflateSync } from 'node:zlib';
import { findModule, listModules } from '@lcm/emulator/modules';
import { describe, expect, it } from 'vitest';
import { toPbm, toPng, toSvg, toTerminal } from '../src/render.js';

function glassOf(id, driven, { height = findModule(id).height, ...rest } = {}) {
  const module = findModule(id);
  const stride = Math.ceil(module.width / 8);
  const data = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < module.width; x++) if (driven(x, y)) data[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
  }
  return { module, dots: { width: module.width, height, data }, backlight: true, ...rest };
}

/** Reads a PNG with Node's zlib, checking each chunk. */
function readPng(bytes) {
  const file = Buffer.from(bytes);
  expect(file.toString('latin1', 0, 8)).toBe('\x89PNG\r\n\x1a\n');
  const chunks = {};
  for (let at = 8; at < file.length; at += file.readUInt32BE(at) + 12) {
    const end = at + 8 + file.readUInt32BE(at);
    expect(file.readUInt32BE(end)).toBe(crc32(file.subarray(at + 4, end)));
    chunks[file.toString('latin1', at + 4, at + 8)] = file.subarray(at + 8, end);
  }
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  const rows = inflateSync(chunks.IDAT);
  const at = (x, y) => [...rows.subarray(y * (width * 4 + 1) + 1 + x * 4).subarray(0, 3)];
  return { width, height, at, centre: at((width >> 1) + 2, (height >> 1) + 2) };
}

const inkDots = (svg) =>
  [...svg.match(/<path.*/g)[1].matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
const all = () => true;
const none = () => false;

describe('toPng', () => {
  it("has the outline's proportions", () => {
    // 98 x 60 mm, with 6 pixels to a pitch of 0.6 mm
    expect(readPng(toPng(glassOf('winstar-20x4', none)))).toMatchObject({ width: 980, height: 600 });
    expect(readPng(toPng(glassOf('winstar-20x4', none), { scale: 3 })).width).toBe(490);
  });

  it('draws RG12864B dark on white, and RG12864B-BIW-V white on blue', () => {
    const centre = (id, driven, rest) => readPng(toPng(glassOf(id, driven, rest))).centre;
    expect(Math.min(...centre('RG12864B', none))).toBeGreaterThan(190);
    expect(Math.max(...centre('RG12864B', all))).toBeLessThan(70);
    expect(Math.min(...centre('RG12864B-BIW-V', all))).toBeGreaterThan(220);
    const [red, green, blue] = centre('RG12864B-BIW-V', none);
    expect(blue).toBeGreaterThan(2 * Math.max(red, green));
    expect(Math.max(...centre('RG12864B-BIW-V', all, { backlight: false }))).toBeLessThan(140);
  });

  it('puts a dot where the sheet has it', () => {
    const png = readPng(toPng(glassOf('winstar-20x4', (x, y) => x === 5 && y === 8)));
    // The active area, 70.4 x 20.8 mm, is centred; the cell pitch is 3.55 x 5.35 mm; 10 pixels make 1 mm.
    const [x, y] = [(98 - 70.4) / 2 + 3.55 + 0.27, (60 - 20.8) / 2 + 5.35 + 0.27].map((mm) =>
      Math.round(mm * 10),
    );
    const lit = [];
    for (let dy = -20; dy < 20; dy++)
      for (let dx = -20; dx < 20; dx++) if (png.at(x + dx, y + dy)[0] > 200) lit.push([dx, dy]);
    expect(lit).toHaveLength(25);
    expect(Math.max(...lit.flat().map(Math.abs))).toBeLessThanOrEqual(4);
  });
});

describe('toSvg', () => {
  it.each(listModules().map(({ id }) => id))('fills the active area of %s', (id) => {
    const glass = glassOf(id, all);
    const dots = inkDots(toSvg(glass));
    const { activeArea, dot } = glass.module.geometry;
    expect(dots).toHaveLength(glass.dots.width * glass.dots.height);
    expect(dots.at(-1)[0] - dots[0][0] + dot.width).toBeCloseTo(activeArea.width, 2);
    expect(dots.at(-1)[1] - dots[0][1] + dot.height).toBeCloseTo(activeArea.height, 2);
  });

  it('draws the taller cells of the 5x10 font', () => {
    const dots = inkDots(toSvg(glassOf('hd44780-8x1', (x) => x === 0, { height: 11 })));
    expect(dots.at(-1)[1] - dots[0][1]).toBeCloseTo(10 * 0.6);
  });

  it('keeps text as text', () => {
    const svg = toSvg(glassOf('RC0802A1', all, { lines: ['<b>&"\x1b\uffff.', '</title>'] }));
    expect(svg).toContain('<title>RC0802A1-YHY-JSX\n&#60;b&#62;&#38;&#34;██.\n&#60;/title&#62;</title>');
  });
});

describe('toPbm', () => {
  it('has one pixel a dot', () => {
    const file = Buffer.from(toPbm(glassOf('RG12864B', (x, y) => x === 9 && y === 1)));
    const pixels = Buffer.alloc(1024);
    pixels[17] = 0x40;
    expect(file).toEqual(Buffer.concat([Buffer.from('P4\n128 64\n'), pixels]));
  });
});

describe('toTerminal', () => {
  const lines = ['Hi \ue000    ', '21.5円\x1b  '];
  const glass = glassOf('RC0802A1', (x, y) => y % 8 < 4 && x < (y < 8 ? 20 : 30), { lines });
  const inkOf = (art) =>
    [...art].reduce((sum, character) => {
      const braille = character.charCodeAt(0) - 0x2800;
      if (braille >= 0 && braille < 256) return sum + braille.toString(2).replaceAll('0', '').length;
      return sum + ({ '█': 2, '▀': 1, '▄': 1 }[character] ?? 0);
    }, 0);

  it('shows a character module as text when plain', () => {
    expect(toTerminal(glass).split('\n')).toEqual([
      '┌───────────┐',
      '│ Hi ▒      │',
      '│ 21.5円▒   │',
      '└───────────┘',
    ]);
  });

  it('shows text whose dots lie elsewhere, as on a turned IST3602', () => {
    const turned = glassOf('RX2004B', (x, y) => x >= 90 && y >= 24, { lines: ['Hi'.padEnd(20)] });
    expect(toTerminal(turned)).toContain('│ Hi ');
  });

  it('draws dots with gaps between the cells', () => {
    expect(toTerminal(glass, { style: 'dots' }).split('\n')[1]).toMatch(/^│ (█████ ){4} +│$/);
    expect(
      toTerminal(
        glassOf('RG12864B', (x, y) => x === y && x < 4),
        { maxColumns: 80 },
      ),
    ).toContain('│ ⠑⢄⠀');
  });

  it('ends the colours on every line', () => {
    const rows = toTerminal(glass, { color: true }).split('\n').slice(1, -1);
    expect(rows).toHaveLength(9);
    for (const row of rows)
      expect([row.startsWith('│\x1b[38;2;'), row.endsWith('\x1b[0m│')]).toEqual([true, true]);
  });

  it.each([
    ['Z24064R', 250, 34],
    ['Z24064R', 124, 18],
    ['Z24064R', 80, 36],
    ['RG12864B', 80, 18],
    ['winstar-20x4', 80, 11],
    ['winstar-20x4', 30, 33],
  ])('fits every dot of %s into %i columns', (id, maxColumns, height) => {
    const full = glassOf(id, all);
    const art = toTerminal(full, { maxColumns, style: 'dots' });
    expect(Math.max(...art.split('\n').map((row) => row.length))).toBeLessThanOrEqual(maxColumns);
    expect(art.split('\n')).toHaveLength(height);
    expect(inkOf(art)).toBe(full.dots.width * full.dots.height);
  });
});

it.each([toPng, toSvg, toPbm, toTerminal])('%o refuses what is no glass', (draw) => {
  const invalid = expect.objectContaining({ code: 'INVALID_ARGUMENT' });
  expect(() => draw({})).toThrow(invalid);
  expect(() => draw({ ...glassOf('RG12864B', none), module: findModule('Z24064R') })).toThrow(invalid);
});
