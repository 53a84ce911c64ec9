// Prints what the built packages add to a bundle, minified and gzipped, and fails if one is past its budget.
// With --write, also puts the table into docs/sizes.md.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { type EntryPoint, packages, root } from './workspace.js';

const CORE_BUDGET = 2000;
const DRIVER_OR_BUS_BUDGET = 6000;
const APP_BUDGET = 20_000;

/** The packages that are neither a driver nor a bus. Any new package counts as one until it is listed here. */
const UNBUDGETED = ['@lcm/emulator', '@lcm/fonts', '@lcm/fonts-cjk', '@lcm/graphics', '@lcm/text'];

/** Exports that are also measured alone, because an app takes only one of them from their entry point. */
const ALTERNATIVES: Record<string, string[]> = { '@lcm/bus-i2c/linux': ['openBackpack', 'openNativeI2c'] };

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

const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values;
let table = '| Import | Bytes | Budget | Result |\n| --- | ---: | ---: | --- |\n';

const digits = (bytes: number) => bytes.toLocaleString('en-US');

function addRow(what: string, bytes: number, budget?: number, enforced = true): void {
  const over = budget !== undefined && bytes > budget;
  const result = over ? `over by ${digits(bytes - budget)}${enforced ? '' : '; not enforced'}` : 'within';
  table += `| ${what} | ${digits(bytes)} | ${budget ? digits(budget) : ''} | ${budget ? result : ''} |\n`;
  if (over && enforced) process.exitCode = 1;
}

addRow('A whole 20x4 I2C app', await measure(APP, []), APP_BUDGET);
for (const { name, entryPoints } of packages) {
  const budget =
    name === '@lcm/core' ? CORE_BUDGET : UNBUDGETED.includes(name) ? undefined : DRIVER_OR_BUS_BUDGET;
  const [main, ...subpaths] = entryPoints;
  if (!main) continue;
  const mainBytes = await measureExports([main]);
  addRow(`\`${name}\``, mainBytes, budget);
  for (const subpath of subpaths) {
    const label = `\`${subpath.specifier}\``;
    if (!budget) {
      addRow(label, await measureExports([subpath]));
      continue;
    }
    addRow(`${label}: added to the main entry`, (await measureExports([main, subpath])) - mainBytes, budget);
    addRow(`${label}: in all`, await measureExports([subpath]), budget, false);
    for (const only of ALTERNATIVES[subpath.specifier] ?? []) {
      const bytes = await measure(`export { ${only} } from '${subpath.specifier}';`, ['@lcm/core']);
      addRow(`${label}: \`${only}\` alone, in all`, bytes, budget, false);
    }
  }
}

process.stdout.write(table);
if (write) {
  const page = join(root, 'docs/sizes.md');
  writeFileSync(page, readFileSync(page, 'utf8').replace(/^\| Import .*\n(\|.*\n)+/m, table));
}
