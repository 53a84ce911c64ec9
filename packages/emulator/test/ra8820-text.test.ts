import { describe, expect, test } from 'vitest';
import { art, ink, rules } from './chip-host.js';
import { textMode } from './ra8820-host.js';

const picture = (hex: string, width: number) =>
  (hex.match(new RegExp(`.{${width / 4}}`, 'g')) ?? []).map((row) =>
    Number.parseInt(row, 16).toString(2).padStart(width, '0').replaceAll('0', '.').replaceAll('1', '#'),
  );

// Unifont's U+0041 and U+4E2D.
const A = picture('0000000018242442427E424242420000', 8);
const ZHONG = picture('01000100010001003FF8210821082108210821083FF821080100010001000100', 16);
const BIG5_ZHONG = 0xa4a4;

describe('RA8820 text', () => {
  test('draws half-width and full-width characters at the cursor', () => {
    const { lcd } = textMode().at(1, 3).print('A', BIG5_ZHONG, 'A');
    expect([art(lcd, 8, 3, 8, 16), art(lcd, 16, 3, 16, 16), art(lcd, 32, 3, 8, 16)]).toEqual([A, ZHONG, A]);
    expect(lcd.violations).toEqual([]);
  });

  test("reads the sheet's Big5 codes, and GB", () => {
    const host = textMode().print(0xb7e7, 0xa6f6, 0xacec, 0xa7de, ' RAIO ', 0xa571);
    host.put(0xf0, 0xa0).at(0, 16).print(0xd6d0, 0xb5e7, 0xa6c1);
    expect(host.text).toEqual(['瑞佑科技 RAIO 司', '中电α', '', '']);
    expect(host.lcd.lines()[1]).toHaveLength(27);
    expect(art(host.lcd, 0, 16, 16, 16)).toEqual(ZHONG);
  });

  test('alignment puts full-width characters on even bytes', () => {
    const host = textMode().put(0x10, 0xe8).print('A', BIG5_ZHONG, 'AA', BIG5_ZHONG);
    expect([host.text[0], art(host.lcd, 16, 0, 16, 16)]).toEqual(['A 中AA中', ZHONG]);
  });

  test('bold adds each dot to its right, and inverse swaps ink and paper', () => {
    const host = textMode().put(0x10, 0xb8).print('A').put(0x10, 0x88).print('A');
    expect(art(host.lcd, 0, 0, 8, 16)).toEqual(A.map((row) => row.replaceAll('#.', '##')));
    expect(art(host.lcd, 8, 0, 8, 16)).toEqual(
      A.map((row) => row.replace(/./g, (dot) => (dot === '#' ? '.' : '#'))),
    );
    expect(host.text[0]).toBe('AA');
  });

  test('neither applies to graphics', () => {
    expect(ink(textMode().put(0x00, 0xc5, 0x10, 0x98).data(0x80).lcd)).toEqual(['0,0']);
  });

  test('the next line is 16 rows and the gap further down, and the last leads to the first', () => {
    const host = textMode().put(0x18, 0x25).at(29, 0).print('xA');
    expect(art(host.lcd, 0, 21, 8, 16)).toEqual(A);
    expect(art(host.at(29, 48).print('xA').lcd, 0, 0, 8, 16)).toEqual(A);
  });

  test('a full-width character that does not fit starts the next line', () => {
    expect(textMode().at(29, 0).print(BIG5_ZHONG).text).toEqual(['', '中', '', '']);
  });

  test('without the write step, characters land on one another', () => {
    expect(textMode().put(0x10, 0xa0).print('xyA').text[0]).toBe('A');
  });

  test('with FCR bit 2, high codes are single characters', () => {
    const host = textMode().put(0xf0, 0x94).print(BIG5_ZHONG, 'A');
    expect([host.text[0], art(host.lcd, 16, 0, 8, 16)]).toEqual(['\ufffd\ufffdA', A]);
  });

  test('ASCII blocks 1 to 3 are marked stand-ins', () => {
    const host = textMode();
    for (const fcr of [0x90, 0x91, 0x92, 0x93]) host.put(0xf0, fcr).print('A');
    expect(art(host.lcd, 0, 0, 32, 1)).toEqual(['........#.......#.#.....#.#.#...']);
    expect(host.text[0]).toBe('A\ufffd\ufffd\ufffd');
  });

  test.each([
    ['no font selected', 0x80, BIG5_ZHONG],
    ['no translation', 0x10, BIG5_ZHONG],
    ['an external ROM', 0xd0, BIG5_ZHONG],
    ['a bad second byte', 0x90, 0xa420],
    ['a code outside GB 2312', 0xa0, 0xb040],
  ])('%s gives arbitrary dots', (_, fcr, code) => {
    const host = textMode().put(0xf0, fcr).print(code);
    expect([host.text[0], rules(host.lcd)]).toEqual(['\ufffd', ['font-rom']]);
    expect(ink(host.lcd).length).toBeGreaterThan(80);
  });

  test('lines() has only the text that is whole and in view', () => {
    const host = textMode().print('abc').at(0, 16).print('def');
    host.put(0x00, 0xc5).at(1, 0).data(0xff);
    expect(host.text).toEqual(['a c', 'def', '', '']);
    expect(host.put(0x58, 8, 0x38, 71, 0x48, 1, 0x28, 30).text).toEqual(['ef', '', '', '']);
    expect(host.put(0xf0, 0x98).text).toEqual(['', '', '', '']);
  });
});

describe('RA8820 cursor', () => {
  test('is as high as CSCR says, at the foot of the cell', () => {
    const { lcd } = textMode().put(0x10, 0xac, 0x18, 0x30).at(1, 16);
    expect([ink(lcd).length, art(lcd, 8, 29, 8, 3)]).toEqual([24, Array(3).fill('########')]);
  });

  test('follows the width of the last character, if asked to', () => {
    const host = textMode().put(0x10, 0xac).print(BIG5_ZHONG);
    const width = () => art(host.lcd, 16, 15, 32, 1)[0]?.replaceAll('.', '').length;
    expect(width()).toBe(8);
    host.put(0x10, 0xad);
    expect(width()).toBe(16);
    host.print(' ');
    expect(width()).toBe(8);
  });

  test('blinks', () => {
    const host = textMode().put(0x10, 0xae, 0x80, 13);
    expect(ink(host.lcd)).toHaveLength(16);
    host.wait(200e6);
    expect(ink(host.lcd)).toEqual([]);
  });
});
