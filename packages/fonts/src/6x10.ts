import type { Font } from '@lcm/core';
import { data } from './data/6x10.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 6 dots wide and 10 high, spacing included. */
export const font6x10: Font = /* @__PURE__ */ unpackFont(data);
