import { type GraphicDisplay, refuse } from '@lcm/core';

const METHODS = [
  'setBacklight',
  'setContrast',
  'setSleep',
  'setDisplay',
  'verify',
  'repair',
  'close',
] as const;

/** `Symbol.asyncDispose`, in a project whose `lib` has it. */
type AsyncDispose = SymbolConstructor extends { readonly asyncDispose: infer Key } ? Key : never;

/**
 * What a wrapper passes on from the display `D`, where that has it: `setBacklight`, `setContrast`, `setSleep`,
 * `setDisplay`, `verify`, `repair`, `close` and `Symbol.asyncDispose`.
 */
export type Capabilities<D> = Pick<
  D,
  Extract<
    keyof D,
    'setBacklight' | 'setContrast' | 'setSleep' | 'setDisplay' | 'verify' | 'repair' | 'close' | AsyncDispose
  >
>;

/** The capabilities of a display, bound to it, for a wrapper to offer as its own. */
export function capabilitiesOf<D extends object>(display: D): Capabilities<D> {
  const methods = [...METHODS, Symbol.asyncDispose].flatMap((name) => {
    const method: unknown = Reflect.get(display, name);
    return typeof method === 'function' ? [[name, method.bind(display)]] : [];
  });
  return Object.fromEntries(methods);
}

/**
 * Makes `draw` reject where it would throw. Unlike `async` it hands on the display's own promise, which merged
 * frames share: they then take no memory each, and one `catch` handles a failure for all of them.
 */
export function rejecting<Frame>(draw: (frame: Frame) => Promise<void>): (frame: Frame) => Promise<void> {
  return (frame) => {
    try {
      return draw(frame);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

/** Refuses what is not a graphic display: most often a character display, or a promise that was not awaited. */
export function checkDisplay(display: GraphicDisplay): void {
  if (typeof display?.draw !== 'function' || !(display.width >= 1 && display.height >= 1)) {
    refuse('display', 'an opened graphic display, with width, height and draw()', display);
  }
}
