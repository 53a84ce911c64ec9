const { BackpackBus } = require('@lcm/bus-i2c');
const { VirtualModule } = require('@lcm/emulator');
const { Hd44780, RC0802A1 } = require('@lcm/hd44780-st7066u');

async function main() {
  const lcd = new VirtualModule('RC0802A1', { wiring: 'pcf8574' });
  const display = await Hd44780.open(new BackpackBus(lcd.i2c, { address: 0x27 }), RC0802A1);
  await display.print('Hello');
  console.log(JSON.stringify({ lines: lcd.lines(), violations: lcd.violations }));
}

main();
