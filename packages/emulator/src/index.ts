export { type AssertGlassOptions, assertGlass } from './assert-glass.js';
export type { Readings } from './chips/readings.js';
export { VirtualClock } from './clock.js';
export type { Faults } from './faults.js';
export type { TraceEntry, Violation } from './monitor.js';
export {
  type Glass,
  type PngOptions,
  type TerminalOptions,
  toPbm,
  toPng,
  toSvg,
  toTerminal,
} from './render.js';
export { type Stats, VirtualModule, type VirtualModuleOptions } from './virtual-module.js';
export type { BoardName, PinMap, Wiring } from './wiring.js';
