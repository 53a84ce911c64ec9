// Runs the pinned pnpm with this script's arguments, on a machine that may have only npm.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const { packageManager } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const args = process.argv.slice(2);

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };
// `npm run --silent` is meant to hide npm's banners, but would hide pnpm's reason for failing too.
if (env.npm_config_loglevel === 'silent') env.npm_config_loglevel = 'error';

// On Windows both commands are batch files, which only a shell can start.
const shell = process.platform === 'win32';
const start = (command, words) =>
  spawnSync(command, shell ? words.map((word) => `"${word}"`) : words, {
    shell,
    stdio: 'inherit',
    env,
  });

// Even inside a pnpm script, pnpm need not be on the PATH: `corepack pnpm` leaves it off.
const insidePnpm = process.env.npm_config_user_agent?.startsWith(`${packageManager.replace('@', '/')} `);
let result = insidePnpm ? start('pnpm', args) : undefined;
if (!result || result.error) result = start('npx', ['--yes', packageManager, ...args]);
if (result.error) console.error(`Could not start npx: ${result.error.message}`);
process.exitCode = result.status ?? 1;
