import { addAbortSignal } from 'node:stream';
import { findModule } from '@lcm/emulator/modules';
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

/** The most that the RA8820's driver takes, which is far more than its glass shows. */
const MAX_ROM_TEXT = 65_536;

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
      const start = text.slice(0, MAX_ROM_TEXT);
      await display.showText(start);
      return { missing: display.missing(start) };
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
  await onStage(options, terminal, async ({ display, present, say, signal }) => {
    const write = await writerFor(display, options, terminal);
    if (text === '-') addAbortSignal(signal, terminal.stdin);
    const pieces = text === '-' ? decodeText(readChunks('-', terminal), encoding) : [text];
    const typed = text === '-' && terminal.stdin.isTTY;
    if (typed) note(terminal, 'Type the text. Ctrl-L and Enter end a frame, and Ctrl-D ends the last');
    for await (const frame of splitFrames(pieces, { typed })) {
      const drawn = await write(frame);
      for (const character of drawn.missing) if (missing.size < MISSING_SHOWN) missing.add(character);
      await present(drawn.substitutions);
      // The terminal's echo has moved the cursor, so the picture cannot be redrawn in place.
      if (typed) say('');
    }
  });
  if (missing.size === 0) return;
  const fromRom = findModule(options.module).controller === 'ra8820' && !options.font;
  const advice = fromRom ? '. Try --font 8x13 or the other --charset' : '';
  note(terminal, `The module shows stand-ins for ${[...missing].join(' ')}${advice}`);
}
