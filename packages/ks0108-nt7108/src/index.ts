export { Ks0108, type Ks0108Status } from './ks0108.js';
export type { Ks0108Options } from './options.js';
export {
  JHD19264A,
  KS0108_64X64,
  KS0108_128X64,
  KS0108_128X64_ONE_SELECT,
  KS0108_128X64_SWAPPED,
  KS0108_192X64,
  KS0108_192X64_BINARY,
  KS0108_192X64_HIGH,
  KS0108_256X64,
  RG12864B,
} from './presets.js';
