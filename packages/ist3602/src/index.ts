export { Ist3602 } from './ist3602.js';
export type { Ist3602Options } from './options.js';
export { RX2004B } from './presets.js';
