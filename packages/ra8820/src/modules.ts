/**
 * A panel's size in dots. The sheet's table has 320x240, 320x160, 320x128, 320x64, 256x128, 240x160, 240x128,
 * 240x64, 192x64, 160x160, 160x128, 160x64, 160x32, 128x128, 128x64 and 128x32.
 */
export interface Ra8820Module {
  /** A multiple of 8, from 128 to 320. */
  readonly width: number;
  /** From 32 to 240. */
  readonly height: number;
}

/** Z24064R: 240x64 dots, or 15x4 Chinese characters. */
export const Z24064R: Ra8820Module = { width: 240, height: 64 };
