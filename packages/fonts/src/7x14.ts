import type { Font } from '@lcm/core';
import { data } from './data/7x14.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 7 dots wide and 14 high, spacing included. */
export const font7x14: Font = /* @__PURE__ */ unpackFont(data);
