import type { Font } from '@lcm/core';
import { data } from './data/8x13.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 8 dots wide and 13 high, spacing included. */
export const font8x13: Font = /* @__PURE__ */ unpackFont(data);
