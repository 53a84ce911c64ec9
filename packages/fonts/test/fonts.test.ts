import { describe, expect, it } from 'vitest';
import { romA00, romA02 } from '../src/hd44780.js';
import { fontLcd } from '../src/lcd.js';
import { fontProportional10 } from '../src/proportional10.js';
import { art } from './art.js';

const at = (font, character) => font.glyph(character.codePointAt(0));

// The BITMAP of U+0416 Ж as pcf2bdf prints it from each of Debian's files.
describe.each([
  ['4x6', 'a0e040e0a000'],
  ['5x7', 'a8a87070a8a800'],
  ['5x8', '00a8a870a8a8a800'],
  ['6x10', '00a8a8a870a8a8a80000'],
  ['6x12', '000000a8a8702070a8a80000'],
  ['6x13', '0000a8a8a8702070a8a8a80000'],
  ['7x14', '0000545454543854545454540000'],
  ['8x13', '00009292543854929292920000'],
  ['9x15', '00000000490049002a002a001c002a002a00490049004900000000000000'],
  ['10x20', '0000000000006d806d806d806d806d803f001e003f006d806d806d806d806d800000000000000000'],
])('%s', (size, bitmap) => {
  const load = async () => (await import(`../src/${size}.ts`))[`font${size}`];

  it('has the dots of its source', async () => {
    const font = await load();
    const [width, height] = size.split('x').map(Number);
    expect(at(font, 'Ж')).toMatchObject({ width, height, advance: width, left: 0, top: 0 });
    expect(Buffer.from(at(font, 'Ж').data).toString('hex')).toBe(bitmap);
    expect(font.height).toBe(height);
  });

  it('covers Latin, Greek, Cyrillic, symbols and boxes, and nothing that it should not', async () => {
    const font = await load();
    expect([...' ~ÿŁőΩλЯё€°±…→─┼█\ufffd'].filter((character) => !at(font, character))).toEqual([]);
    expect(
      [-1, 0, 0x1f, 0x7f, 65.5, Number.NaN, 0x4e00, 0x10ffff].filter((code) => font.glyph(code)),
    ).toEqual([]);
  });
});

it.each(['6x13', '7x14', '8x13', '9x15', '10x20'])('%s has half-width katakana', async (size) => {
  expect(at((await import(`../src/${size}.ts`))[`font${size}`], 'ｱ').data.some(Boolean)).toBe(true);
});

describe('proportional fonts', () => {
  it('trims letters to their ink and one blank column', () => {
    expect([...'.!iM '].map((character) => at(fontProportional10, character).advance)).toEqual([
      4, 2, 4, 6, 3,
    ]);
    expect(art(at(fontProportional10, '!')).join('')).toBe('.#####.#..');
  });

  it.each([8, 10, 14, 20])('%i keeps all digits one width', async (height) => {
    const font = (await import(`../src/proportional${height}.ts`))[`fontProportional${height}`];
    expect(font.height).toBe(height);
    expect(new Set([...'0123456789'].map((digit) => at(font, digit).advance)).size).toBe(1);
  });
});

describe('the ROM patterns', () => {
  it("have the HD44780U datasheet's F and yen sign, bit 4 leftmost", () => {
    expect([romA00.length, romA02.length]).toEqual([2048, 2048]);
    expect([...romA00.subarray(0x46 * 8, 0x47 * 8)]).toEqual([31, 16, 16, 30, 16, 16, 16, 0]);
    expect([...romA00.subarray(0x5c * 8, 0x5d * 8)]).toEqual([17, 10, 31, 4, 31, 4, 4, 0]);
    expect([...romA02.subarray(0x4c * 8, 0x4d * 8)].filter(Boolean)).toEqual([16, 16, 16, 16, 16, 16, 31]);
  });
});

describe('fontLcd', () => {
  it("puts an accent over the ROM's own letter", () => {
    expect(art(at(fontLcd, 'é'))).toEqual([
      '...#.',
      '..#..',
      '.###.',
      '#...#',
      '#####',
      '#....',
      '.###.',
      '.....',
    ]);
  });

  it('has no letter whose marks would collide, and keeps its parts to itself', () => {
    expect([0x1ebf, 0x301, 0x110041, 0x100e9, -1, Number.NaN].filter((code) => fontLcd.glyph(code))).toEqual(
      [],
    );
  });

  it.each([
    ['Polish', 'aącćeęlłnńoószśźż'],
    ['Czech', 'aácčdďeéěiínňoórřsštťuúůyýzž'],
    ['Nordic and German', 'aäåæoöøuüðþ'],
    ['French', 'aàâcçeéèêëiîïoôœuùûü'],
    ['Hungarian', 'oóöőuúüű'],
    ['Russian', 'абвгдеёжзийклмнопрстуфхцчшщъыьэюя'],
    ['Greek', 'αάβγδεέζηήθιίκλμνξοόπρστυύφχψωώ'],
  ])('tells all %s letters apart, in both cases', (_, letters) => {
    const all = [...letters, ...letters.toUpperCase()];
    const pictures = all.map((letter) => String(at(fontLcd, letter).data));
    expect(all.filter((_, i) => pictures.indexOf(pictures[i]) !== i)).toEqual([]);
  });
});
