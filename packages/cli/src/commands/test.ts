import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { LcmError } from '@lcm/core';
import { findModule } from '@lcm/emulator/modules';
import { characterScreens } from '../patterns/character.js';
import { graphicScreens } from '../patterns/graphic.js';
import type { PatternName } from '../patterns/pattern.js';
import { isReal, type TargetOptions } from '../target/options.js';
import { onStage } from '../target/stage.js';
import type { Terminal } from '../terminal.js';

interface TestOptions extends TargetOptions {
  /** Nanoseconds a screen. */
  readonly for?: number;
}

/** The patterns that only some controllers have. */
const ONLY: Partial<Record<PatternName, readonly string[]>> = {
  characters: ['hd44780', 'ist3602', 'ra8820'],
  rom: ['hd44780', 'ra8820'],
  halves: ['ks0108'],
};

/** Gives the user time to look: as asked, else until Enter, else long enough to see real glass. */
async function linger(options: TestOptions, terminal: Terminal, signal: AbortSignal): Promise<void> {
  const { stdin, window } = terminal;
  if (options.for === undefined && window && stdin.isTTY && !stdin.readableEnded) {
    const prompt = createInterface({ input: stdin, terminal: false, signal });
    terminal.out('Press Enter for the next. ');
    await prompt[Symbol.asyncIterator]().next();
    prompt.close();
    signal.throwIfAborted();
  } else {
    await setTimeout((options.for ?? (isReal(options) ? 2e9 : 0)) / 1e6, undefined, { signal });
  }
}

export async function showPatterns(
  name: PatternName | undefined,
  options: TestOptions,
  terminal: Terminal,
): Promise<void> {
  const { controller, id } = findModule(options.module);
  const controllers = name && ONLY[name];
  if (controllers && !controllers.includes(controller)) {
    const chips = controllers.join(', ').toUpperCase();
    throw new LcmError(
      'UNSUPPORTED',
      `${id} has no ${name} pattern, which is for these controllers: ${chips}`,
    );
  }
  await onStage(options, terminal, async ({ module, display, present, say, signal }) => {
    const all = 'columns' in display ? characterScreens(display, module) : graphicScreens(display);
    const screens = all.filter(({ pattern }) => pattern === (name ?? pattern));
    for (const [i, screen] of screens.entries()) {
      if (i) await linger(options, terminal, signal);
      await screen.draw();
      await present();
      say(`${screen.pattern} (${i + 1} of ${screens.length}). You should see: ${screen.expect}\n`);
    }
  });
}
