import type { Font } from '@lcm/core';
import { data } from './data/10x20.generated.js';
import { unpackFont } from './packed.js';
import { trimGlyph } from './trim.js';

/** A proportional font 20 dots high: misc-fixed 10x20 with each letter trimmed to its ink. Digits keep one width. */
export const fontProportional20: Font = /* @__PURE__ */ unpackFont(data, trimGlyph);
