import type { Ra8820Options } from './options.js';

/** Z24064R: 240x64 dots, or 15x4 Chinese characters. */
export const Z24064R: Ra8820Options = { width: 240, height: 64 };
