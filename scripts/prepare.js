// Makes this repository installable from a git URL. npm installs the root's dependencies, knows nothing of the
// pnpm workspace, and runs this script, which bundles the command and all @lcm packages straight from source.
// Other people's packages stay outside the bundle, which is why the root lists them under `dependencies`.
import { existsSync, readFileSync, rmSync } from 'node:fs';

if (!existsSync('node_modules/.modules.yaml') && !process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  const { build } = await import('esbuild');
  const outdir = 'packages/cli/dist';
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: ['packages/cli/src/main.ts'],
    outdir,
    tsconfig: 'tsconfig.json',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
    logLevel: 'warning',
  });
}
