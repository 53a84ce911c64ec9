import { checkBoolean, type Font, LcmError, refuse } from '@lcm/core';
import { checkScale, dots } from './checks.js';
import { fontChain } from './glyphs.js';
import type { Brush } from './raster.js';
import { type Cluster, paragraphs, shaper } from './shaping.js';

/** What decides the size of a text. */
export interface TextLayoutOptions {
  /** A font, or several: each character comes from the first that has it, on a shared baseline. */
  readonly font: Font | readonly Font[];
  /** Enlarges each dot this many times, 1 to 64. Default 1. */
  readonly scale?: number;
  /** The width of the text's box, in dots. Default: none, so lines end only where the text ends them. */
  readonly width?: number;
  /** Whether lines longer than `width` are broken. Default: true if `width` is given. */
  readonly wrap?: boolean;
  /** Extra dots between lines; may be negative. Default 0. */
  readonly lineGap?: number;
}

/** The room that a text takes. */
export interface TextMetrics {
  /** Of the longest line, in dots. */
  readonly width: number;
  /** Of all lines, in dots. A line is as high as the first font, or higher if it uses a taller one. */
  readonly height: number;
  /** The lines after wrapping, without escapes and control characters. */
  readonly lines: readonly string[];
  /** The characters that no font has, each once. They show as a look-alike or a replacement mark. */
  readonly missing: readonly string[];
}

interface Line {
  readonly clusters: readonly Cluster[];
  /** In dots of the canvas. */
  readonly top: number;
  readonly width: number;
  /** In dots of the font. */
  readonly ascent: number;
}

/** Text broken into lines and measured. */
export interface Layout {
  readonly lines: readonly Line[];
  readonly scale: number;
  readonly tab: number;
  readonly metrics: TextMetrics;
}

const MAX_TEXT_LENGTH = 1_000_000;
const TAB_SPACES = 4;

function penAfter(cluster: Cluster, pen: number, tab: number): number {
  return cluster.text === '\t' ? (Math.floor(pen / tab) + 1) * tab : pen + cluster.advance;
}

function mayBreak(clusters: readonly Cluster[], index: number): boolean {
  const before = clusters[index - 1] as Cluster;
  const after = clusters[index] as Cluster;
  if (before.blank) return true;
  if (before.opens || after.closes) return false;
  // A hyphen that follows a space is a minus sign or an option's dash, and stays with what follows.
  if (before.text === '-') return clusters[index - 2]?.blank === false && clusters[index - 2] !== before;
  return before.breaksAround || after.breaksAround;
}

/** Fills each line as far as it goes. A word longer than a line is cut between characters. */
function wrapLine(clusters: readonly Cluster[], room: number, tab: number): (readonly Cluster[])[] {
  const lines = [];
  let start = 0;
  do {
    let end = start;
    let lastBreak = start;
    let inked = false;
    for (let pen = 0; end < clusters.length; end++) {
      const cluster = clusters[end] as Cluster;
      pen = penAfter(cluster, pen, tab);
      if (cluster.blank) continue;
      if (inked && mayBreak(clusters, end)) lastBreak = end;
      if (pen > room && end > start) {
        if (lastBreak > start) end = lastBreak;
        break;
      }
      inked = true;
    }
    let trimmed = end;
    while (trimmed > start && clusters[trimmed - 1]?.blank) trimmed--;
    // An indent that leaves no room for one character is dropped, rather than made a line of its own.
    if (inked || end === clusters.length) lines.push(clusters.slice(start, trimmed));
    start = end;
  } while (start < clusters.length);
  return lines;
}

/** Checks the options, and lays the text out. */
export function layOut(text: string, options: TextLayoutOptions): Layout {
  if (typeof text !== 'string') refuse('text', 'a string', text);
  if (text.length > MAX_TEXT_LENGTH) {
    throw new LcmError(
      'TOO_LARGE',
      `The text is ${text.length} characters long; the limit is ${MAX_TEXT_LENGTH}`,
    );
  }
  const fonts = fontChain(options?.font);
  const scale = checkScale(options.scale);
  const lineGap = dots('lineGap', options.lineGap ?? 0);
  const wrap = checkBoolean('wrap', options.wrap ?? options.width !== undefined);
  const room = wrap ? dots('width', options.width) / scale : Infinity;
  const shape = shaper(fonts);
  const tab = Math.max(shape(' ').advance, 1) * TAB_SPACES;

  const lines: Line[] = [];
  const texts: string[] = [];
  const missing = new Set<string>();
  let width = 0;
  let height = 0;
  for (const paragraph of paragraphs(text)) {
    const whole: Cluster[] = [];
    for (let i = 0; i < paragraph.length; i++) whole.push(shape(paragraph[i] as string));
    for (const clusters of wrap ? wrapLine(whole, room, tab) : [whole]) {
      let { ascent } = fonts[0];
      let descent = fonts[0].height - ascent;
      let pen = 0;
      let shown = '';
      for (const cluster of clusters) {
        pen = penAfter(cluster, pen, tab);
        shown += cluster.text;
        if (cluster.missing) missing.add(cluster.text);
        for (const { font } of cluster.letters) {
          if (font === fonts[0]) continue;
          ascent = Math.max(ascent, font.ascent);
          descent = Math.max(descent, font.height - font.ascent);
        }
      }
      const top = lines.length > 0 ? height + lineGap : 0;
      lines.push({ clusters, top, width: pen * scale, ascent });
      texts.push(shown);
      width = Math.max(width, pen * scale);
      height = top + (ascent + descent) * scale;
    }
  }
  return { lines, scale, tab, metrics: { width, height, lines: texts, missing: [...missing] } };
}

/** Measures text as `Canvas.text` would draw it. */
export function measureText(text: string, options: TextLayoutOptions): TextMetrics {
  return layOut(text, options).metrics;
}

/** Paints laid-out text from row `y` down. `leftOf` places a line of a given width. */
export function paintText(brush: Brush, layout: Layout, y: number, leftOf: (width: number) => number): void {
  const { scale, tab } = layout;
  for (const { clusters, top, width, ascent } of layout.lines) {
    const left = leftOf(width);
    const baseline = y + top + ascent * scale;
    let pen = 0;
    for (const cluster of clusters) {
      let x = left + pen * scale;
      for (const { glyph, font } of cluster.letters) {
        brush.stamp(glyph, x + glyph.left * scale, baseline + (glyph.top - font.ascent) * scale, scale);
        x += glyph.advance * scale;
      }
      pen = penAfter(cluster, pen, tab);
    }
  }
}
