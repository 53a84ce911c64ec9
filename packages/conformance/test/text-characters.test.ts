import { describe, expect, it } from 'vitest';
import { art, openRx2004b, openWinstar, text } from './text-rig.js';

describe('characters that users report as wrong', () => {
  it.each([
    ['a00', 0xdf],
    ['a02', 0xb0],
    ['0b', 0xb2],
  ])('shows the degree sign from ROM %s', async (rom, code) => {
    const { lcd, screen } = await openWinstar(rom);
    await screen.show('°');
    expect(lcd.codes()[0][0]).toBe(code);
  });

  it('takes äöü from A00, composed or not, and loads ń', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('ńäöüa\u0308');
    expect(lcd.codes()[0].slice(1, 5)).toEqual([0xe1, 0xef, 0xf5, 0xe1]);
    expect(art(lcd, 1)).toEqual(['...#.', '..#..', '#.##.', '##..#', '#...#', '#...#', '#...#', '.....']);
  });

  it('shows a ninth distinct glyph without its accent, and leaves the eight alone', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('ąćęłńóśź');
    const before = [art(lcd, 8), lcd.stats.controllerBytes];
    await screen.show('ąćęłńóśźż');
    expect(text(lcd)[0]).toBe('@@@@@@@@z');
    expect(art(lcd, 8)).toEqual(before[0]);
    expect(lcd.stats.controllerBytes - before[1]).toBeLessThanOrEqual(2);
  });

  it('loads backslash and tilde on A00, and has the yen sign at 0x5C', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('\\~¥');
    expect(lcd.codes()[0][2]).toBe(0x5c);
    expect(art(lcd, 2)).toEqual([
      '..... .....',
      '#.... .....',
      '.#... .....',
      '..#.. .##.#',
      '...#. #..#.',
      '....# .....',
      '..... .....',
      '..... .....',
    ]);
  });

  it('keeps text and cursor in place across a glyph upload', async () => {
    const { lcd, display, screen } = await openWinstar();
    await screen.setCursor({ column: 5, row: 1 });
    await screen.show('ń');
    await display.print('A');
    expect(text(lcd).slice(0, 2)).toEqual(['@', '     A']);
  });

  it('sends two data bytes and no clear for V=10 then V=7, and nothing for the same again', async () => {
    const { lcd, screen } = await openWinstar('a00', { trace: true });
    await screen.show('V=10');
    const start = lcd.trace.length;
    await screen.show('V=7');
    await screen.show('V=7');
    expect(lcd.trace.slice(start).map(({ rs, value }) => [rs, value])).toEqual([
      [0, 0x82],
      [1, 0x37],
      [1, 0x20],
    ]);
  });

  it('keeps overlapping updates apart', async () => {
    const { lcd, screen } = await openWinstar();
    await Promise.all([screen.setRow(0, 'AAAA'), screen.setRow(1, 'BBBB')]);
    expect(text(lcd)).toEqual(['AAAA', 'BBBB', '', '']);
  });

  it('draws a frame that was not awaited before the display closes', async () => {
    const { lcd, display, screen } = await openWinstar();
    await Promise.all([screen.show('bye'), display.close()]);
    expect(text(lcd)[0]).toBe('bye');
    await expect(screen.show('late')).rejects.toMatchObject({ code: 'CLOSED' });
  });
});

describe('on an A00 20x4', () => {
  it('shows German and Polish', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('Grüße aus Łódź 21.5°C');
    expect(lcd.codes()[0].slice(0, 5)).toEqual([0x47, 0x72, 0xf5, 0xe2, 0x65]);
    expect(text(lcd)[0].slice(5)).toBe(' aus @@d@');
    expect(lcd.codes()[1].slice(0, 6)).toEqual([0x32, 0x31, 0x2e, 0x35, 0xdf, 0x43]);
    expect(screen.substitutions.map(({ character, kind }) => character + kind)).toEqual([
      'Łglyph',
      'óglyph',
      'źglyph',
    ]);
    expect(lcd.violations).toEqual([]);
  });

  it('shows Russian', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('Привет');
    expect(art(lcd, 6)).toEqual([
      '##### ..... ..... ..... ..... .....',
      '#...# ..... ..... ..... ..... .....',
      '#...# ####. #...# ####. .###. #####',
      '#...# #...# #..## #...# #...# ..#..',
      '#...# ####. #.#.# ####. ##### ..#..',
      '#...# #.... ##..# #...# #.... ..#..',
      '#...# #.... #...# ####. .###. ..#..',
      '..... ..... ..... ..... ..... .....',
    ]);
  });

  it.each([
    ['C:\\tmp ~', 'C:@tmp @'],
    ['æøå', '@@@'],
  ])('shows %s with a glyph for each missing character', async (input, expected) => {
    const { lcd, screen } = await openWinstar();
    await screen.show(input);
    expect(text(lcd)[0]).toBe(expected);
    expect(screen.substitutions.every(({ kind }) => kind === 'glyph')).toBe(true);
  });

  it('shows kana from the ROM, in the order of JIS X 0201', async () => {
    const { lcd, screen } = await openWinstar();
    await screen.show('アンパンです');
    expect(lcd.codes()[0].slice(0, 9)).toEqual([0xb1, 0xdd, 0xca, 0xdf, 0xdd, 0xc3, 0xde, 0xbd, 0x20]);
  });
});

it.each([
  ['a Cyrillic ROM', () => openWinstar('cyrillic'), 'Съешь же ещё этих булок'],
  ['A02', () => openWinstar('a02'), 'Привет, мир! Ærø'],
  ['RX2004B', openRx2004b, 'Grüße aus Łódź 21.5°C'],
])('loses no letter on %s', async (_, open, input) => {
  const { lcd, screen } = await open();
  await screen.show(input);
  expect(screen.substitutions.filter(({ kind }) => kind !== 'glyph' && kind !== 'look-alike')).toEqual([]);
  expect(lcd.violations).toEqual([]);
});
