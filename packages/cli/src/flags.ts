import { type Command, Option } from 'commander';
import { oneOf, parseI2c, parsePins, parseWiring, wholeNumber } from './values.js';

// The options that several commands share.

/** An option with a few values, in any letter case. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser(oneOf(choices));
}

export const moduleOption = () =>
  new Option('-m, --module <id>', 'the module\'s ID or part number; see "lcm modules"');
export const snapshotOption = () => new Option('--snapshot <file>', 'save the glass as .png, .svg or .pbm');

/** Adds the options that describe a module's chip and wiring. */
export function withChipOptions(command: Command): Command {
  return command
    .option(
      '--wiring <name>',
      "gpio4, gpio8, pcf8574, mcp23008, ... (default: the module's own interface)",
      parseWiring,
    )
    .addOption(
      choice('--rom <name>', "an HD44780's character ROM (default: a00)", ['a00', 'a02', '0b', 'cyrillic']),
    )
    .option('--oscillator-khz <n>', "an HD44780's or KS0108's clock", wholeNumber(20, 1000));
}

/** Adds the options that say where to draw, and what to keep of it. */
export function withTarget(command: Command): Command {
  command
    .optionsGroup('Target (without --i2c or --gpio, a virtual module in the terminal):')
    .option('--i2c <bus:address>', 'a real module on I2C, as in 1:0x27', parseI2c)
    .option(
      '--gpio <pins>',
      'a real module on GPIO, as in rs=25,e=24,data=23:17:18:22; see "lcm info"',
      parsePins,
    )
    .option(
      '--i2c-hz <n>',
      'the speed at which the I2C bus runs (default: 100000)',
      wholeNumber(1000, 3_400_000),
    );
  return withChipOptions(command)
    .optionsGroup('Output, of a virtual module:')
    .addOption(snapshotOption())
    .option('--record <file>', 'save the levels on the wires as .vcd');
}
