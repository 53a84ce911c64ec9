import { type GraphicDisplay, refuse } from '@lcm/core';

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
