import { type FontChain, findLetter, type Letter, overstrike, substitute } from './glyphs.js';

/** What a reader takes for one character, as the fonts can show it. */
export interface Cluster {
  readonly text: string;
  readonly letters: readonly Letter[];
  readonly advance: number;
  /** Whether the fonts lack some of it. */
  readonly missing: boolean;
  /** A space: it allows a line break, and vanishes at one. */
  readonly blank: boolean;
  /** A line may break on either side of it, as between Chinese or Japanese characters. */
  readonly breaksAround: boolean;
  /** It may not start a line. */
  readonly closes: boolean;
  /** It may not end a line. */
  readonly opens: boolean;
}

// ECMA-48: control sequences (colours), strings (titles, links), and the short escapes.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it removes
const ESCAPES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|\x1b[\]PX^_][^\x07\x1b\x9c\r\n]*|\x1b[ -/]*[0-~]/g;
const LINE_ENDS = /\r{1,2}\n|[\n\r\v\f\x85\u2028\u2029]/;
// Tab, zero-width space and zero-width joiner are kept: they bear on layout.
const INVISIBLE = /(?![\t\u200b\u200d])[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;
const PLAIN = /^[ -~\n]*$/;
// A flag, or a character with its marks, skin tones, Hangul jamo and joined emoji. Intl.Segmenter is too slow.
const CLUSTERS = /\t|\p{RI}{2}|.(?:[\p{M}\p{EMod}\u1161-\u11ff\uff9e\uff9f]|\u200d\p{ExtPict}?){0,30}/gsu;

const BLANK = /^[^\S\u00a0\u2007\u202f]$|^\u200b$/;
const IDEOGRAPHIC = /^[\p{sc=Han}\u2e80-\u9fff\uff01-\uff9f]/u;
const CLOSING = /^[\p{Pe}\p{Pf},.:;!?%…、。，．：；！？％・ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ]/u;
const OPENING = /^[\p{Ps}\p{Pi}]/u;
const MARK = /\p{M}/u;
const MAX_MARKS = 4;

/** Splits text into lines of clusters, without its escapes and invisible characters. */
export function paragraphs(text: string): ArrayLike<string>[] {
  const lines: ArrayLike<string>[] = PLAIN.test(text)
    ? text.split('\n')
    : text
        .replace(ESCAPES, '')
        .split(LINE_ENDS)
        .map((line) => (line.replace(INVISIBLE, '').match(CLUSTERS) ?? []).map(compose));
  // As in a file, a final line end closes the last line and does not open another.
  if (lines.at(-1)?.length === 0) lines.pop();
  return lines;
}

const compose = (cluster: string) =>
  cluster < '\u0300' && cluster.length === 1 ? cluster : cluster.normalize();

function spell(fonts: FontChain, text: string): { letters: Letter[]; missing: boolean } {
  if (/^[\t\u200b\u200d]/.test(text)) return { letters: [], missing: false };
  const [first = '', ...rest] = text;
  const found = findLetter(fonts, first.codePointAt(0) as number);
  if (!found && /\s/.test(first)) {
    const space = findLetter(fonts, 0x20) ?? emptySpace(fonts);
    return { letters: first === '\u3000' ? [space, space] : [space], missing: false };
  }
  if (!found) {
    // A font may lack an accented letter, yet have the letter and the accent.
    const [plain = '', ...marks] = first.normalize('NFD');
    const has = (character: string) => findLetter(fonts, character.codePointAt(0) as number);
    if (has(plain) && marks.every((mark) => MARK.test(mark) && has(mark))) {
      return spell(fonts, [plain, ...marks, ...rest].join(''));
    }
  }
  const letters = found ? [found] : substitute(fonts, first);
  const base = letters.at(-1) as Letter;
  let missing = !found;
  for (const character of rest) {
    const voicing = character === '\uff9e' || character === '\uff9f';
    const drawn = voicing || (MARK.test(character) && letters.length <= MAX_MARKS);
    const mark = drawn ? findLetter(fonts, character.codePointAt(0) as number) : undefined;
    if (mark) letters.push(voicing ? mark : overstrike(mark, base));
    else if (character !== '\u200d') missing = true;
  }
  return { letters, missing };
}

function emptySpace([font]: FontChain): Letter {
  const advance = Math.ceil(font.height / 3);
  return { font, glyph: { width: 0, height: 0, data: new Uint8Array(), left: 0, top: 0, advance } };
}

function shape(fonts: FontChain, text: string): Cluster {
  const { letters, missing } = spell(fonts, text);
  return {
    text,
    letters,
    advance: letters.reduce((sum, { glyph }) => sum + glyph.advance, 0),
    missing,
    blank: BLANK.test(text),
    breaksAround: IDEOGRAPHIC.test(text),
    closes: CLOSING.test(text),
    opens: OPENING.test(text),
  };
}

/** The clusters already shaped with one chain, and the caches of the chains that go on from it. */
interface Cache {
  readonly clusters: Map<string, Cluster>;
  readonly longer: WeakMap<object, Cache>;
}

const MAX_CACHED = 4096;
const caches = new WeakMap<object, Cache>();

/** A function that shapes clusters with these fonts, remembering the results for as long as the fonts live. */
export function shaper(fonts: FontChain): (text: string) => Cluster {
  let cache: Cache | undefined;
  for (const font of fonts) {
    const level: WeakMap<object, Cache> = cache?.longer ?? caches;
    cache = level.get(font) ?? { clusters: new Map(), longer: new WeakMap() };
    level.set(font, cache);
  }
  const { clusters } = cache as Cache;
  return (text) => {
    let cluster = clusters.get(text);
    if (!cluster) {
      if (clusters.size >= MAX_CACHED) clusters.clear();
      cluster = shape(fonts, text);
      clusters.set(text, cluster);
    }
    return cluster;
  };
}
