import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

// Runs in a package's folder. Each path in its `exports` is built from the source file of that name.
const manifest: { exports: Record<string, unknown> } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => (path === '.' ? 'index' : path.slice('./'.length)));

export default defineConfig({
  entry: Object.fromEntries(names.map((name) => [name, `src/${name}.ts`])),
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: true,
  clean: true,
  removeNodeProtocol: false,
});
