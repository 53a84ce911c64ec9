import type { Font } from '@lcm/core';
import { data } from './data/9x15.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 9 dots wide and 15 high, spacing included. */
export const font9x15: Font = /* @__PURE__ */ unpackFont(data);
