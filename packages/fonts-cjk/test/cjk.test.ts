import { expect, it } from 'vitest';
import { fontCjk16 } from '../src/index.js';

const at = (character) => fontCjk16.glyph(character.codePointAt(0));

// Each BITMAP as pcf2bdf prints it from Debian's Unifont. The three neighbours start at each place in a base64 group.
it.each([
  ['A', 8, '0000000018242442427e424242420000'],
  ['B', 8, '000000007c4242427c424242427c0000'],
  ['C', 8, '000000003c42424040404042423c0000'],
  ['電', 16, '3ff801007ffe41029d7401001d7000003ff821083ff821083ff80102010200fe'],
  ['あ', 16, '00000400020002c01f000480048007e00d101508220826082a10106000000000'],
  ['￥', 16, '000000000000000060061818066001807ffe01807ffe01800180018000000000'],
])("has Unifont's %s", (character, width, bitmap) => {
  expect(at(character)).toMatchObject({ width, height: 16, advance: width, left: 0, top: 0 });
  expect(Buffer.from(at(character).data).toString('hex')).toBe(bitmap);
});

// The counts of Chinese characters are the standards' own.
it.each([
  ['Big5 level 1', 'big5', 0xa440, 0xc67e, 0x40, 5401],
  ['Big5 level 2', 'big5', 0xc940, 0xf9d5, 0x40, 7652],
  ['GB 2312', 'gbk', 0xb0a1, 0xf7fe, 0xa1, 6763],
  ['JIS X 0208', 'euc-jp', 0xb0a1, 0xf4a6, 0xa1, 6355],
  ['hiragana and katakana', 'euc-jp', 0xa4a1, 0xa5f6, 0xa1, 83 + 86],
  ['full-width ASCII', 'gbk', 0xa3a1, 0xa3fe, 0xa1, 94],
])('covers %s', (_, encoding, first, last, lowestTrail, count) => {
  const decoder = new TextDecoder(encoding);
  let found = 0;
  for (let code = first; code <= last; code++) {
    const text = decoder.decode(Uint8Array.of(code >> 8, code));
    if ((code & 0xff) >= lowestTrail && text.length === 1 && at(text)?.width === 16) found++;
  }
  expect(found).toBe(count);
});

it('has no glyph for anything else', () => {
  expect(
    [-1, 0, 10, 65.5, Number.NaN, 0xac00, 0xd800, 0x10041].filter((code) => fontCjk16.glyph(code)),
  ).toEqual([]);
});
