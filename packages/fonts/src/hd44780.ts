import { dotsA00, dotsA02 } from './data/hd44780.generated.js';

const unpack = (dots: string) => Uint8Array.from(dots, (digit) => Number.parseInt(digit, 32));

/** The dots of the HD44780's Japanese ROM, A00: eight rows for each of 256 codes, bit 4 leftmost. */
export const romA00: Uint8Array = /* @__PURE__ */ unpack(dotsA00);

/** The dots of the HD44780's European ROM, A02: eight rows for each of 256 codes, bit 4 leftmost. */
export const romA02: Uint8Array = /* @__PURE__ */ unpack(dotsA02);
