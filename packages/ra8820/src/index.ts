export type { Position, Rectangle } from './area.js';
export { type Ra8820Module, Z24064R } from './modules.js';
export type { Ra8820Options } from './options.js';
export { type CursorOptions, type Interrupts, Ra8820, type Ra8820Status } from './ra8820.js';
export type { RegisterFields, RegisterName } from './registers.js';
