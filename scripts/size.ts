// Prints what the built packages add to a bundle, minified and gzipped, and fails if one is past its budget.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { type EntryPoint, packages, root } from './workspace.js';

const CORE_BUDGET = 2000;
const DRIVER_OR_BUS_BUDGET = 6000;
const APP_BUDGET = 20_000;

/** The packages that are neither a driver nor a bus. Any new package counts as one until it is listed here. */
const UNBUDGETED = ['@lcm/emulator', '@lcm/fonts', '@lcm/fonts-cjk', '@lcm/graphics', '@lcm/text'];

const APP = `
import { openBackpack } from '@lcm/bus-i2c/linux';
import { Hd44780 } from '@lcm/hd44780-st7066u';
import { TextScreen } from '@lcm/text';

const bus = await openBackpack({ bus: 1, address: 0x27 });
const screen = new TextScreen(await Hd44780.open(bus, { columns: 20, rows: 4 }));
await screen.show('Grüße aus Łódź\\n21.5°C');
`;

async function measure(contents: string, external: string[]): Promise<number> {
  const { outputFiles } = await build({
    // This package depends on all the others, and without a tsconfig their names lead to the builds.
    stdin: { contents, resolveDir: join(root, 'packages/conformance') },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: ['node:*', 'koffi', ...external],
    write: false,
  });
  // Not node:zlib, whose output differs between Node versions and processors.
  return execFileSync('gzip', ['-9', '-n'], { input: outputFiles[0]?.contents }).length;
}

/** All the exports of these entry points, with all they import but core. */
function measureExports(entryPoints: EntryPoint[]): Promise<number> {
  const contents = entryPoints.map(({ file }) => `export * from ${JSON.stringify(file)};`).join('\n');
  return measure(contents, ['@lcm/core']);
}

const digits = (bytes: number) => bytes.toLocaleString('en-US');

function print(what: string, bytes: number, budget?: number, enforced = true): void {
  const over = budget !== undefined && bytes > budget;
  const result = over ? `over by ${digits(bytes - budget)}${enforced ? '' : '; not enforced'}` : 'within';
  console.log(`| ${what} | ${digits(bytes)} | ${budget ? digits(budget) : ''} | ${budget ? result : ''} |`);
  if (over && enforced) process.exitCode = 1;
}

console.log('| Import | Bytes | Budget | Result |\n| --- | ---: | ---: | --- |');
print('A whole 20x4 I2C app', await measure(APP, []), APP_BUDGET);
for (const { name, entryPoints } of packages) {
  const budget =
    name === '@lcm/core' ? CORE_BUDGET : UNBUDGETED.includes(name) ? undefined : DRIVER_OR_BUS_BUDGET;
  const [main, ...subpaths] = entryPoints;
  if (!main) continue;
  const mainBytes = await measureExports([main]);
  print(`\`${name}\``, mainBytes, budget);
  for (const subpath of subpaths) {
    const label = `\`${subpath.specifier}\``;
    if (!budget) {
      print(label, await measureExports([subpath]));
      continue;
    }
    print(`${label}: added to the main entry`, (await measureExports([main, subpath])) - mainBytes, budget);
    print(`${label}: in all`, await measureExports([subpath]), budget, false);
  }
}
