import { checkInteger, LcmError } from '@lcm/core';

export const NEWLINE = -1;
export const TAB = -2;
export const SPACE = 0x20;
/** The most UTF-16 units or codes in one call: over fifty times what the largest panel shows. */
const MAX_LENGTH = 65_536;

// The codes of the two standards, first and last of each stretch. A platform's decoder knows more (HKSCS, GBK,
// vendors' additions), which a ROM cannot be expected to hold. Big5's hanzi come before its symbols, because two
// of them are repeated there.
const RANGES = {
  big5: [0xa440, 0xc67e, 0xc940, 0xf9d5, 0xa140, 0xa3bf],
  gbk: [0xa1a1, 0xa1fe, 0xa2b1, 0xa2e2, 0xa2e5, 0xa6d8, 0xa7a1, 0xa8ba, 0xa8c5, 0xf7fe],
};

// Characters that other mappings of the same standards give for a code, and what a TextDecoder calls it.
const TWINS = { '•': '‧', '・': '·', '―': '—', '‾': '¯', '∼': '～', '¥': '￥', '¢': '￠', '£': '￡' };

type Charset = keyof typeof RANGES;

const tables: Partial<Record<Charset, Map<string, number>>> = {};

function buildTable(charset: Charset): Map<string, number> {
  const ranges = RANGES[charset];
  const codes: number[] = [];
  const bytes: number[] = [];
  for (let i = 0; i < ranges.length; i += 2) {
    for (let code = ranges[i] as number; code <= (ranges[i + 1] as number); code++) {
      const trail = code & 255;
      if (trail > 0xa0 ? trail === 0xff : charset === 'gbk' || trail < 0x40 || trail > 0x7e) continue;
      codes.push(code);
      bytes.push(code >> 8, trail, 0x0a);
    }
  }
  let text: string;
  try {
    text = new TextDecoder(charset).decode(new Uint8Array(bytes));
  } catch (cause) {
    throw new LcmError(
      'UNSUPPORTED',
      `This platform's TextDecoder lacks ${charset}. Use a Node.js built with full ICU, or pass ROM codes instead of a string`,
      { cause },
    );
  }
  const table = new Map<string, number>();
  text.split('\n').forEach((character, i) => {
    // Unassigned codes decode to private-use characters or to U+FFFD.
    if (!table.has(character) && !/[\p{Co}\ufffd]/u.test(character)) table.set(character, codes[i] as number);
  });
  for (const [character, twin] of Object.entries(TWINS)) {
    const code = table.get(character) ?? table.get(twin);
    if (code) table.set(character, code);
  }
  return table;
}

// Terminal escapes; whatever an emoji has joined to it; marks, skin tones, and format and control characters.
const INVISIBLE =
  /\p{Cc}(?<![\t\n])\[[0-?]*[ -/]*[@-~]|\u200d\p{ExtPict}|(?![\t\n])[\p{M}\p{EMod}\p{Cf}\p{Cc}]/gu;

/** Checks text or ROM codes, and copies the codes. */
export function checkText(text: string | ArrayLike<number>): string | number[] {
  if (checkInteger("the text's length", text?.length, 0, 2 ** 32) > MAX_LENGTH) {
    throw new LcmError('TOO_LARGE', `The text is longer than ${MAX_LENGTH} characters; send it in parts`);
  }
  return typeof text === 'string'
    ? text
    : Array.from(text, (code) =>
        code > 0xff
          ? checkInteger('a two-byte code', code, 0xa100, 0xffff)
          : checkInteger('a code', code, 0, 0xff),
      );
}

/** One ROM code for each visible character, `?` for those that the ROM lacks, and {@link NEWLINE} or {@link TAB}. */
export function toCodes(text: string, charset: Charset): number[] {
  const visible = text
    // Normalising a long run of marks takes quadratic time, and they are dropped anyway.
    .replace(/(\p{M}{4})\p{M}+/gu, '$1')
    .normalize()
    .replace(/\p{RI}{2}/gu, '?')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(INVISIBLE, '');
  return Array.from(visible, (character) => {
    if (character < ' ') return character === '\n' ? NEWLINE : TAB;
    if (character <= '~') return character.charCodeAt(0);
    tables[charset] ??= buildTable(charset);
    return tables[charset].get(character) ?? (/\s/.test(character) ? SPACE : 0x3f);
  });
}
