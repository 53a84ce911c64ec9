import { extname } from 'node:path';
import { LcmError } from '@lcm/core';
import { type Glass, toPbm, toPng, toSvg } from '@lcm/emulator';
import { checkWritable, save } from './files.js';

const FORMATS: Record<string, (glass: Glass) => string | Uint8Array> = {
  '.png': toPng,
  '.svg': toSvg,
  '.pbm': toPbm,
};

/** Checks `--snapshot` now, and returns the function that saves it, which does nothing without a path. */
export async function prepareSnapshot(path: string | undefined): Promise<(glass: Glass) => Promise<void>> {
  if (path === undefined) return async () => {};
  const render = FORMATS[extname(path).toLowerCase()];
  if (!render)
    throw new LcmError('INVALID_ARGUMENT', `--snapshot must end in .png, .svg or .pbm, got ${path}`);
  await checkWritable(path);
  return (glass) => save(path, render(glass));
}
