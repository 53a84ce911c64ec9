export type { Position, Rectangle } from './area.js';
export type { CursorOptions, Interrupts, Ra8820Status } from './features.js';
export type { Ra8820Options } from './options.js';
export { Z24064R } from './presets.js';
export { Ra8820 } from './ra8820.js';
export type { RegisterFields, RegisterName } from './registers.js';
