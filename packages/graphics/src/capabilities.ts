import type { Backlight, Contrast, GraphicDisplay, Sleep } from '@lcm/core';
import { refuse } from './checks.js';

/** Those of `setBacklight`, `setContrast` and `setSleep` that the display `D` has. */
export type Capabilities<D> = Pick<D, keyof D & keyof (Backlight & Contrast & Sleep)>;

/** The capabilities of a display, bound to it, for a wrapper to offer as its own. */
export function capabilitiesOf<D extends object>(display: D): Capabilities<D> {
  const methods = ['setBacklight', 'setContrast', 'setSleep'].flatMap((name) => {
    const method: unknown = Reflect.get(display, name);
    return typeof method === 'function' ? [[name, method.bind(display)]] : [];
  });
  return Object.fromEntries(methods);
}

/** Refuses what is not a graphic display: most often a character display, or a promise that was not awaited. */
export function checkDisplay(display: GraphicDisplay): void {
  if (typeof display?.draw !== 'function' || !(display.width >= 1 && display.height >= 1)) {
    refuse('display', 'an opened graphic display, with width, height and draw()', display);
  }
}
