import { LcmError } from '@lcm/core';
import { fontCjk16 } from '@lcm/fonts-cjk';

export const GLYPH_ROWS = 16;

/** A character from the ROM. */
export interface RomCharacter {
  /** U+FFFD where no source says which character it is. */
  readonly text: string;
  /** Its width in bytes. */
  readonly width: 1 | 2;
  /** Sixteen rows, bit 15 leftmost. */
  readonly rows: readonly number[];
}

export const UNKNOWN = '\ufffd';

/** The rows of a character in the font, and whether it is only eight dots wide there. */
function shapeOf(character: string): { rows: number[]; narrow: boolean } {
  const glyph = fontCjk16.glyph(character.codePointAt(0) ?? 0);
  const narrow = !glyph || glyph.width <= 8;
  const byte = (index: number) => glyph?.data[index] ?? 0;
  const rows = Array.from({ length: GLYPH_ROWS }, (_, y) =>
    narrow ? byte(y) << 8 : (byte(2 * y) << 8) | byte(2 * y + 1),
  );
  return { rows, narrow };
}

/**
 * A half-width character. Only the ASCII of block 0 is known. Other codes get Latin-1 as a stand-in, and block `n`
 * marks it with `n` dots in the top row.
 */
export function halfWidth(code: number, block: number): RomCharacter {
  const character = String.fromCharCode(code);
  const rows = shapeOf(character).rows.map((row) => row & 0xff00);
  rows[0] = (rows[0] ?? 0) | ([0, 0x8000, 0xa000, 0xa800][block] ?? 0);
  return { text: block === 0 && code >= 0x20 && code < 0x7f ? character : UNKNOWN, width: 1, rows };
}

/** Eight dots made twice as wide. */
function widen(row: number): number {
  let wide = 0;
  for (let dot = 0; dot < 8; dot++) if (row & (0x8000 >> dot)) wide |= 0xc000 >> (2 * dot);
  return wide;
}

/** The first bytes and the lowest second byte of Big5 and GB 2312. Decoders also know later extensions. */
const CODE_RANGES = {
  big5: { lastLead: 0xf9, firstTrail: 0x40 },
  gb2312: { lastLead: 0xf7, firstTrail: 0xa1 },
} as const;

export type Encoding = keyof typeof CODE_RANGES;

const decoders = new Map<Encoding, InstanceType<typeof TextDecoder>>();

function decode(encoding: Encoding, bytes: Uint8Array): string {
  let decoder = decoders.get(encoding);
  if (!decoder) {
    try {
      decoder = new TextDecoder(encoding);
    } catch (cause) {
      const message = `This platform's TextDecoder lacks ${encoding}; use a Node.js built with full ICU`;
      throw new LcmError('UNSUPPORTED', message, { cause });
    }
    decoders.set(encoding, decoder);
  }
  return decoder.decode(bytes);
}

/** A full-width character, or `undefined` if the code has none. */
export function fullWidth(encoding: Encoding, lead: number, trail: number): RomCharacter | undefined {
  const { lastLead, firstTrail } = CODE_RANGES[encoding];
  if (lead < 0xa1 || lead > lastLead || trail < firstTrail) return undefined;
  const text = decode(encoding, Uint8Array.of(lead, trail));
  if (text.length !== 1 || /[\p{Co}\ufffd]/u.test(text)) return undefined;
  const { rows, narrow } = shapeOf(text);
  if (!narrow) return { text, width: 2, rows };
  // Box drawing and blocks must reach the next cell; letters look best centred.
  const joins = text >= '\u2500' && text <= '\u259f';
  return { text, width: 2, rows: rows.map(joins ? widen : (row) => row >> 4) };
}
