import type { Font } from '@lcm/core';
import { data } from './data/6x12.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 6 dots wide and 12 high, spacing included. */
export const font6x12: Font = /* @__PURE__ */ unpackFont(data);
