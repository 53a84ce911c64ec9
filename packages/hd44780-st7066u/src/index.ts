export { Hd44780 } from './hd44780.js';
export type { Hd44780Options } from './options.js';
export { RC0802A1, WINSTAR_20X4 } from './presets.js';
