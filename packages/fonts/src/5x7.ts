import type { Font } from '@lcm/core';
import { data } from './data/5x7.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 5 dots wide and 7 high, spacing included. */
export const font5x7: Font = /* @__PURE__ */ unpackFont(data);
