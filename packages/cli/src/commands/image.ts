import { LcmError } from '@lcm/core';
import { findModule } from '@lcm/emulator/modules';
import { type FitOptions, fitImage } from '@lcm/graphics';
import { nameOf, readWhole } from '../files.js';
import { decodeImage } from '../image/decode.js';
import type { TargetOptions } from '../target/options.js';
import { onStage } from '../target/stage.js';
import type { Terminal } from '../terminal.js';

type ImageOptions = TargetOptions & Omit<FitOptions, 'width' | 'height'>;

const MAX_FILE_MEGABYTES = 512;

export async function showImage(file: string, options: ImageOptions, terminal: Terminal): Promise<void> {
  const { id, characters, width, height } = findModule(options.module);
  if (characters) {
    const advice = 'use a graphic module such as RG12864B, or "lcm text"';
    throw new LcmError('UNSUPPORTED', `${id} is a character module and cannot show an image; ${advice}`);
  }
  // The picture is made first, so that a bad file leaves the glass as it was.
  const { fit, dither, threshold, invert } = options;
  const bytes = await readWhole(file, MAX_FILE_MEGABYTES, terminal);
  const image = await decodeImage(bytes, nameOf(file), fit === 'none' ? undefined : { width, height });
  const bitmap = fitImage(image, { width, height, fit, dither, threshold, invert });
  await onStage(options, terminal, async ({ display, present }) => {
    if ('width' in display) await display.draw(bitmap);
    await present();
  });
}
