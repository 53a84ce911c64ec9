export { GpioBus, type GpioBusOptions } from './gpio-bus.js';
