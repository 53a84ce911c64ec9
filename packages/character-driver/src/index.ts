export { copyCodes, copyGlyph, encodeText, type Keystroke } from './encode.js';
export { paint, SPACE } from './paint.js';
export { wrap } from './ring.js';
