// Uses two entry points of one package together. Argument: `import` or `require`.
const load = async (specifier) => (process.argv[2] === 'import' ? import(specifier) : require(specifier));

async function main() {
  const { GpioBus } = await load('@lcm/bus-gpio');
  const { VirtualModule } = await load('@lcm/emulator');
  const { replay } = await load('@lcm/emulator/replay');
  const { Ra8820, Z24064R } = await load('@lcm/ra8820');
  const { Ra8820Text } = await load('@lcm/ra8820/text');

  const lcd = new VirtualModule('Z24064R', { record: true });
  const display = await Ra8820Text.open(new GpioBus(lcd.gpio), Z24064R);
  await display.showText('Hello');
  const replayed = await replay(lcd.vcd(), { module: 'Z24064R' });
  const rows = [lcd, replayed].map((source) => source.lines()[0].trimEnd());
  console.log(JSON.stringify({ isRa8820: display instanceof Ra8820, rows }));
}

main();
