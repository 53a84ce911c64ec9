import { LcmError } from '@lcm/core';

/** The most UTF-16 code units in one frame. */
const MAX_FRAME_LENGTH = 2 ** 20;

function checked(frame: string): string {
  if (frame.length <= MAX_FRAME_LENGTH) return frame;
  const limit = MAX_FRAME_LENGTH.toLocaleString('en');
  throw new LcmError(
    'TOO_LARGE',
    `A frame is longer than the limit of ${limit} characters. A form feed ends one`,
  );
}

/**
 * Cuts text at form feeds, giving each frame as soon as it is whole. Empty input is one blank frame. In `typed`
 * text the Enter that sends a form feed is no part of the next frame.
 */
export async function* splitFrames(
  pieces: AsyncIterable<string> | Iterable<string>,
  { typed = false },
): AsyncGenerator<string> {
  let open = '';
  let any = false;
  const frame = () => (typed && any ? open.replace(/^\n/, '') : open);
  for await (const piece of pieces) {
    const [first, ...later] = piece.split('\f');
    open = checked(open + first);
    for (const next of later) {
      yield frame();
      any = true;
      open = checked(next);
    }
  }
  // The line end that `echo` adds after a last form feed is no frame.
  if (!any || !/^\r?\n?$/.test(open)) yield frame();
}
