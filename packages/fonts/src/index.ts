export { readBdf } from './bdf.js';
