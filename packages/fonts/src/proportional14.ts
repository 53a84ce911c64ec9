import type { Font } from '@lcm/core';
import { data } from './data/7x14.generated.js';
import { unpackFont } from './packed.js';
import { trimGlyph } from './trim.js';

/** A proportional font 14 dots high: misc-fixed 7x14 with each letter trimmed to its ink. Digits keep one width. */
export const fontProportional14: Font = /* @__PURE__ */ unpackFont(data, trimGlyph);
