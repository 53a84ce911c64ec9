import { addAbortSignal } from 'node:stream';
import { Canvas } from '@lcm/graphics';
import { type Substitution, TextScreen } from '@lcm/text';
import { readChunks } from '../files.js';
import { FONTS } from '../fonts.js';
import { checkEncoding, decodeText } from '../input/decode-text.js';
import { splitFrames } from '../input/frames.js';
import type { Display } from '../target/drivers.js';
import type { TargetOptions } from '../target/options.js';
import { onStage } from '../target/stage.js';
import { note, type Terminal } from '../terminal.js';

interface TextOptions extends TargetOptions {
  readonly encoding?: string;
  readonly align?: 'left' | 'center' | 'right';
  readonly font?: keyof typeof FONTS;
}

/** Draws one frame, and tells which characters the module could not show as they are. */
type Writer = (
  text: string,
) => Promise<{ missing: readonly string[]; substitutions?: readonly Substitution[] }>;

async function writerFor(
  display: Display,
  { align, font }: TextOptions,
  terminal: Terminal,
): Promise<Writer> {
  if ('columns' in display) {
    if (font) note(terminal, '--font does not apply to a character module, and is ignored');
    const screen = new TextScreen(display, { align });
    return async (text) => {
      await screen.show(text);
      const { substitutions } = screen;
      const missing = substitutions
        .filter(({ kind }) => kind === 'transliteration' || kind === 'replacement')
        .map(({ character }) => character);
      return { missing, substitutions };
    };
  }
  if ('showText' in display && !font) {
    if (align) note(terminal, '--align is ignored for text from the ROM; add --font to use it');
    return async (text) => {
      await display.showText(text);
      return { missing: [] };
    };
  }
  const chain = [await FONTS[font ?? '6x10'](), await FONTS.cjk()];
  const canvas = new Canvas(display.width, display.height);
  return async (text) => {
    const { missing } = canvas.clear().text(text, 0, 0, { font: chain, align, width: canvas.width });
    await display.draw(canvas);
    return { missing };
  };
}

const MISSING_SHOWN = 20;

export async function showText(text: string, options: TextOptions, terminal: Terminal): Promise<void> {
  const encoding = options.encoding === undefined ? undefined : checkEncoding(options.encoding);
  const missing = new Set<string>();
  await onStage(options, terminal, async ({ display, present, signal }) => {
    const write = await writerFor(display, options, terminal);
    if (text === '-') addAbortSignal(signal, terminal.stdin);
    const pieces = text === '-' ? decodeText(readChunks('-', terminal), encoding) : [text];
    for await (const frame of splitFrames(pieces)) {
      signal.throwIfAborted();
      const drawn = await write(frame);
      for (const character of drawn.missing) if (missing.size < MISSING_SHOWN) missing.add(character);
      present(drawn.substitutions);
    }
  });
  if (missing.size) note(terminal, `The module shows stand-ins for ${[...missing].join(' ')}`);
}
