import type { Font } from '@lcm/core';
import { data } from './data/5x8.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 5 dots wide and 8 high, spacing included. */
export const font5x8: Font = /* @__PURE__ */ unpackFont(data);
