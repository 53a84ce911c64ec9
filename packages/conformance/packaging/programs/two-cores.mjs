// Has a driver fail in both module formats, and asks every installed copy of core about each error.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const classes = [
  (await import('@lcm/core')).LcmError,
  require('@lcm/core').LcmError,
  (await import('second-core')).LcmError,
  require('second-core').LcmError,
];
const drivers = [await import('@lcm/hd44780-st7066u'), require('@lcm/hd44780-st7066u')];
const { BackpackBus } = await import('@lcm/bus-i2c');
const { VirtualModule } = require('@lcm/emulator');

const errors = classes.map((LcmError) => new LcmError('IO', 'made directly'));
for (const { Hd44780, RC0802A1 } of drivers) {
  const { i2c } = new VirtualModule('RC0802A1', { wiring: 'pcf8574', address: 0x27 });
  errors.push(await Hd44780.open(new BackpackBus(i2c, { address: 0x3f }), RC0802A1).catch((error) => error));
}
const lookAlike = Object.assign(new Error('from elsewhere'), { name: 'LcmError', code: 'IO' });

console.log(
  JSON.stringify({
    copies: new Set(classes).size,
    recognised: errors
      .filter((error) => classes.every((type) => error instanceof type))
      .map(({ code }) => code),
    takesLookAlike: classes.some((type) => lookAlike instanceof type),
  }),
);
