import { findModule, type ModuleInfo } from '@lcm/emulator/modules';
import type { Terminal } from '../terminal.js';
import { type Display, openDisplay } from './drivers.js';
import { forChip, isReal, type Target, type TargetOptions } from './options.js';

/** An open display, and the means to show it to the user. */
export interface Stage extends Pick<Target, 'present' | 'say'> {
  readonly module: ModuleInfo;
  readonly display: Display;
  /** Aborts on Ctrl-C. */
  readonly signal: AbortSignal;
}

/**
 * Opens the target, runs `play` on it, and releases it, leaving the last frame on the glass. Output files are
 * saved after Ctrl-C too, and after a failure that came once something was drawn.
 */
export function onStage(
  given: TargetOptions,
  terminal: Terminal,
  play: (stage: Stage) => Promise<void>,
): Promise<void> {
  const module = findModule(given.module);
  const options = forChip(module, given, terminal);
  return terminal.interruptible(async (signal) => {
    const target = isReal(options)
      ? await (await import('./real.js')).openReal(module, options, terminal)
      : await (await import('./virtual.js')).openVirtual(module, options, terminal);
    const display = await openDisplay(module, target.bus, options);
    let drawn = false;
    const present: Stage['present'] = async (substitutions) => {
      drawn = true;
      await target.present(substitutions);
      await terminal.pace();
    };
    try {
      await play({ module, display, signal, present, say: target.say });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      await display.close().finally(() => drawn && target.finish());
    }
  });
}
