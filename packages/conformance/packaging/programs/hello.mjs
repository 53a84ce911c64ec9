import { BackpackBus } from '@lcm/bus-i2c';
import { VirtualModule } from '@lcm/emulator';
import { Hd44780, RC0802A1 } from '@lcm/hd44780-st7066u';

const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574' });
const display = await Hd44780.open(new BackpackBus(lcd.i2c, { address: 0x27 }), RC0802A1);
await display.print('Hello');
console.log(JSON.stringify({ lines: lcd.lines(), violations: lcd.violations }));
