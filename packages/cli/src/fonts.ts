import type { Font } from '@lcm/core';

/** The fonts of `--font`, each loaded when asked for. */
export const FONTS = {
  '4x6': async () => (await import('@lcm/fonts/4x6')).font4x6,
  '5x7': async () => (await import('@lcm/fonts/5x7')).font5x7,
  '5x8': async () => (await import('@lcm/fonts/5x8')).font5x8,
  '6x10': async () => (await import('@lcm/fonts/6x10')).font6x10,
  '6x12': async () => (await import('@lcm/fonts/6x12')).font6x12,
  '6x13': async () => (await import('@lcm/fonts/6x13')).font6x13,
  '7x14': async () => (await import('@lcm/fonts/7x14')).font7x14,
  '8x13': async () => (await import('@lcm/fonts/8x13')).font8x13,
  '9x15': async () => (await import('@lcm/fonts/9x15')).font9x15,
  '10x20': async () => (await import('@lcm/fonts/10x20')).font10x20,
  cjk: async () => (await import('@lcm/fonts-cjk')).fontCjk16,
} satisfies Record<string, () => Promise<Font>>;
