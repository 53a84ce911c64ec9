import type { Font } from '@lcm/core';
import { data } from './data/4x6.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 4 dots wide and 6 high, spacing included. */
export const font4x6: Font = /* @__PURE__ */ unpackFont(data);
