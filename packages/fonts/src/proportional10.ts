import type { Font } from '@lcm/core';
import { data } from './data/6x10.generated.js';
import { unpackFont } from './packed.js';
import { trimGlyph } from './trim.js';

/** A proportional font 10 dots high: misc-fixed 6x10 with each letter trimmed to its ink. Digits keep one width. */
export const fontProportional10: Font = /* @__PURE__ */ unpackFont(data, trimGlyph);
