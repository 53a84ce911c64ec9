import type { ModuleInfo } from '@lcm/emulator/modules';
import { hex } from '../table.js';
import { presetName } from '../target/drivers.js';
import { gpioOf } from './header.js';

const DRIVERS = {
  hd44780: ['Hd44780', '@lcm/hd44780-st7066u'],
  ist3602: ['Ist3602', '@lcm/ist3602'],
  ks0108: ['Ks0108', '@lcm/ks0108-nt7108'],
  ra8820: ['Ra8820Text', '@lcm/ra8820/text'],
} as const;

const packageOf = (path: string) => path.split('/', 2).join('/');

/** The `lcm` command that shows a first text with the suggested wiring. */
export function firstCommand(module: ModuleInfo): string {
  const i2c = module.i2cAddress === undefined ? '' : ` --i2c 1:${hex(module.i2cAddress)}`;
  const pins = gpioOf(module).map(([name, lines]) => `${name}=${[lines].flat().join(':')}`);
  return `lcm text Hello --module ${module.id}${i2c} --gpio ${pins.join(',')}`;
}

/** The same as a program, and the packages that it needs. */
export function firstProgram(module: ModuleInfo): { packages: string[]; lines: string[] } {
  const imports = new Map<string, string[]>();
  const use = (name: string, from: string) => {
    imports.set(from, [...(imports.get(from) ?? []), name]);
    return name;
  };
  const { characters, controller, generic, i2cAddress } = module;
  const [driver, home] = DRIVERS[controller];
  const entries = gpioOf(module).map(
    ([name, lines]) => `${name}: ${Array.isArray(lines) ? `[${lines.join(', ')}]` : lines}`,
  );
  const pins = `{ ${entries.join(', ')} }`;

  const body =
    i2cAddress === undefined
      ? [`const bus = await ${use('openGpio', '@lcm/bus-gpio/linux')}(${pins});`]
      : [
          `const lines = await ${use('openGpioPort', '@lcm/bus-gpio/linux')}(${pins});`,
          `const bus = await ${use('openNativeI2c', '@lcm/bus-i2c/linux')}({ bus: 1, address: ${hex(i2cAddress)}, lines });`,
        ];
  const open = `${use(driver, home)}.open`;
  const panel =
    generic && characters
      ? `{ columns: ${characters.columns}, rows: ${characters.rows} }`
      : use(presetName(module), packageOf(home));
  body.push(`const display = await ${open}(bus, ${panel});`);
  if (characters) body.push(`await new ${use('TextScreen', '@lcm/text')}(display).show('Hello');`);
  else if (controller === 'ra8820') body.push("await display.showText('Hello');");
  else {
    body.push(
      `const canvas = new ${use('Canvas', '@lcm/graphics')}(display.width, display.height);`,
      `canvas.text('Hello', 0, 0, { font: ${use('font6x10', '@lcm/fonts/6x10')} });`,
      'await display.draw(canvas);',
    );
  }
  const head = [...imports].map(([from, names]) => `import { ${names.join(', ')} } from '${from}';`);
  return {
    packages: [...new Set([...imports.keys()].map(packageOf))],
    lines: [...head, '', ...body, 'await display.close();'],
  };
}
