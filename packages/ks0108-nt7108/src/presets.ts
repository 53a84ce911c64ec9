import type { Ks0108Options } from './options.js';

/** Raystar RG12864B, and other 128x64 modules whose two selects are active low. */
export const RG12864B: Ks0108Options = {
  chipSelects: [
    [0, 1],
    [1, 0],
  ],
  idleSelects: [1, 1],
};

/** 64x64: one chip that is always selected. */
export const KS0108_64X64: Ks0108Options = { chipSelects: [[]] };

/** 128x64 with two selects, active high. */
export const KS0108_128X64: Ks0108Options = {
  chipSelects: [
    [1, 0],
    [0, 1],
  ],
  idleSelects: [0, 0],
};

/** 128x64 with two selects, active high, on which `CS2` selects the left half. */
export const KS0108_128X64_SWAPPED: Ks0108Options = {
  chipSelects: [
    [0, 1],
    [1, 0],
  ],
  idleSelects: [0, 0],
};

/** 128x64 with one select: low for the left half, high for the right. */
export const KS0108_128X64_ONE_SELECT: Ks0108Options = { chipSelects: [[0], [1]] };

/** 192x64 with three selects, active low, such as ERM19264 and HJ19264A. */
export const KS0108_192X64: Ks0108Options = {
  chipSelects: [
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, 0],
  ],
  idleSelects: [1, 1, 1],
};

/** 192x64 with three selects, active high. */
export const KS0108_192X64_HIGH: Ks0108Options = {
  chipSelects: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  idleSelects: [0, 0, 0],
};

/** 192x64 with two binary-coded selects. Wire `CSA` as `CS1` and `CSB` as `CS2`. */
export const KS0108_192X64_BINARY: Ks0108Options = {
  chipSelects: [
    [0, 0],
    [0, 1],
    [1, 0],
  ],
  idleSelects: [1, 1],
};

/** JHD19264A: 192x64 with two selects, counting with `CS1` as the low bit. */
export const JHD19264A: Ks0108Options = {
  chipSelects: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
};

/** 256x64: four chips on two selects. */
export const KS0108_256X64: Ks0108Options = {
  chipSelects: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
};
