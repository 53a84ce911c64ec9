export { findModule, listModules } from './modules/find.js';
export { decodePartNumber } from './modules/part-number.js';
export type {
  Electrical,
  Geometry,
  ModuleInfo,
  Optics,
  Palette,
  PartNumber,
  Pin,
  Rating,
  Size,
} from './modules/types.js';
