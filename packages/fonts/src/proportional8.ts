import type { Font } from '@lcm/core';
import { data } from './data/5x8.generated.js';
import { unpackFont } from './packed.js';
import { trimGlyph } from './trim.js';

/** A proportional font 8 dots high: misc-fixed 5x8 with each letter trimmed to its ink. Digits keep one width. */
export const fontProportional8: Font = /* @__PURE__ */ unpackFont(data, trimGlyph);
