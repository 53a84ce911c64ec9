import { type Font, type FontGlyph, LcmError } from '@lcm/core';
import { BdfLines } from './bdf-lines.js';
import { charsetToUnicode } from './charset.js';

// Unifont has 57,086 glyphs of up to 16x16 dots in its main file.
const MAX_GLYPHS = 500_000;
const MAX_DOTS = 1024;

/** A bounding box; `x` and `y` run from the pen to its lower left corner, upwards. */
interface Box {
  readonly width: number;
  readonly height: number;
  readonly x: number;
  readonly y: number;
}

interface Header {
  readonly box: Box;
  readonly ascent: number;
  readonly descent: number;
  readonly advance: number | undefined;
  readonly charset: string;
}

const readDots = (lines: BdfLines) => lines.numbers(1, MAX_DOTS)[0] ?? 0;

function readBox(lines: BdfLines): Box {
  const [width = 0, height = 0, x = 0, y = 0] = lines.numbers(4, MAX_DOTS);
  if (width < 0 || height < 0) lines.fail(`${lines.keyword} has a negative size`);
  return { width, height, x, y };
}

/** Reads up to the first STARTCHAR, or to ENDFONT. */
function readHeader(lines: BdfLines): Header {
  let box: Box | undefined;
  let ascent: number | undefined;
  let descent: number | undefined;
  let advance: number | undefined;
  let registry = '';
  let encoding = '';
  for (let keyword = lines.next(); keyword !== 'STARTCHAR' && keyword !== 'ENDFONT'; keyword = lines.next()) {
    if (keyword === 'FONTBOUNDINGBOX') box = readBox(lines);
    else if (keyword === 'FONT_ASCENT') ascent = readDots(lines);
    else if (keyword === 'FONT_DESCENT') descent = readDots(lines);
    else if (keyword === 'DWIDTH') advance = readDots(lines);
    else if (keyword === 'CHARSET_REGISTRY') registry = lines.value;
    else if (keyword === 'CHARSET_ENCODING') encoding = lines.value;
    else if (keyword === 'CHARS') lines.numbers(1, MAX_GLYPHS);
  }
  if (!box) return lines.fail('FONTBOUNDINGBOX is missing from the header');
  ascent ??= box.height + box.y;
  descent ??= -box.y;
  if (ascent + descent < 1) lines.fail('the font has no height; check FONT_ASCENT and FONT_DESCENT');
  return { box, ascent, descent, advance, charset: `${registry}-${encoding}`.replaceAll('"', '') };
}

/** Reads the rows after BITMAP, and the ENDCHAR after them. */
function readBitmap(lines: BdfLines, { width, height }: Box): Uint8Array {
  const stride = Math.ceil(width / 8);
  // Grown row by row, so that a small file cannot claim a large picture.
  const bytes: number[] = [];
  for (let y = 0; y < height && width > 0; y++) {
    const row = lines.next();
    if (row === 'ENDCHAR') lines.fail(`the bitmap has ${y} rows, but BBX says ${height}`);
    if (row.length * 4 < width || /[^\dA-F]/.test(row)) {
      lines.fail(`a bitmap row of ${width} dots needs ${stride * 2} hex digits`);
    }
    for (let i = 0; i < stride; i++) {
      const inside = 0xff00 >> Math.min(8, width - i * 8);
      bytes.push(Number.parseInt(row.slice(i * 2, i * 2 + 2).padEnd(2, '0'), 16) & inside);
    }
  }
  // Some editors write a row of zeros for an empty glyph.
  while (/^0+$/.test(lines.next()));
  if (lines.keyword !== 'ENDCHAR') lines.fail(`ENDCHAR must follow the ${height} rows that BBX states`);
  return new Uint8Array(bytes);
}

/** Reads from after STARTCHAR to ENDCHAR. */
function readGlyph(lines: BdfLines, header: Header): [code: number, glyph: FontGlyph] {
  let { box, advance } = header;
  let code: number | undefined;
  for (let keyword = lines.next(); keyword !== 'BITMAP' && keyword !== 'ENDCHAR'; keyword = lines.next()) {
    if (keyword === 'ENCODING') [code] = lines.numbers(1, 2 ** 32);
    else if (keyword === 'DWIDTH') advance = readDots(lines);
    else if (keyword === 'BBX') box = readBox(lines);
    else if (keyword === 'STARTCHAR' || keyword === 'ENDFONT') lines.fail('the glyph before has no ENDCHAR');
  }
  if (code === undefined) return lines.fail('the glyph has no ENCODING');
  const { width, height, x, y } = box;
  if (lines.keyword === 'ENDCHAR' && width * height > 0) lines.fail('the glyph has no BITMAP');
  const data = lines.keyword === 'BITMAP' ? readBitmap(lines, box) : new Uint8Array();
  return [
    code,
    { width, height, data, left: x, top: header.ascent - y - height, advance: advance ?? x + width },
  ];
}

/**
 * Reads a font in the Glyph Bitmap Distribution Format, fixed or proportional.
 *
 * Bytes may be UTF-8, Latin-1 or UTF-16, with any line ends. Fonts in ISO 8859, KOI8, Windows code pages, Big5,
 * GB 2312, JIS X 0201, JIS X 0208 and KS C 5601 are mapped to Unicode. Unencoded glyphs are left out.
 *
 * @param source The file's content.
 * @throws `BAD_FORMAT` naming the line, for a file that is cut or damaged; `TOO_LARGE` past 64 MiB, 500,000
 * glyphs, or 1,024 dots in any size or offset.
 */
export function readBdf(source: string | Uint8Array | ArrayBuffer): Font {
  const lines = new BdfLines(source);
  const opening = lines.advance() && lines.keyword;
  if (opening !== 'STARTFONT') {
    throw new LcmError('BAD_FORMAT', "Not a BDF font: it must open with STARTFONT. Pass the file's content");
  }
  const header = readHeader(lines);
  const toUnicode = charsetToUnicode(header.charset);
  const glyphs = new Map<number, FontGlyph>();
  for (let count = 1; lines.keyword !== 'ENDFONT'; count++, lines.next()) {
    if (lines.keyword !== 'STARTCHAR') lines.fail('STARTCHAR or ENDFONT must follow a glyph');
    if (count > MAX_GLYPHS) lines.fail(`the font is past the limit of ${MAX_GLYPHS} glyphs`, 'TOO_LARGE');
    const [code, glyph] = readGlyph(lines, header);
    const codePoint = code < 0 ? undefined : toUnicode(code);
    if (codePoint !== undefined) glyphs.set(codePoint, glyph);
  }
  const { ascent, descent } = header;
  return { height: ascent + descent, ascent, glyph: (codePoint) => glyphs.get(codePoint) };
}
