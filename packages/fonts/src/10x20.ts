import type { Font } from '@lcm/core';
import { data } from './data/10x20.generated.js';
import { unpackFont } from './packed.js';

/** The misc-fixed font with cells 10 dots wide and 20 high, spacing included. */
export const font10x20: Font = /* @__PURE__ */ unpackFont(data);
