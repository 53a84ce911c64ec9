import type { Font } from '@lcm/core';
import { data } from './data/6x13.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 6 dots wide and 13 high, spacing included. */
export const font6x13: Font = /* @__PURE__ */ unpackFont(data);
