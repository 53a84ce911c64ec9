export { openJohnnyFiveI2c, openJohnnyFiveParallel } from './peers/johnny-five.js';
export { openLcd } from './peers/lcd.js';
export { openLiquidCrystal } from './peers/liquid-crystal.js';
export type { Peer } from './peers/peer.js';
