import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './packages.js';

/** What the built `lcm` prints for these arguments. */
export function lcm(...args: string[]): string {
  return execFileSync(process.execPath, [join(ROOT, 'packages/cli/bin/lcm.js'), ...args], {
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined },
  });
}

/** The reference page of `@lcm/cli`, which exports nothing: the help of each command. */
export function commandsPage(): string {
  const block = (help: string) => `\`\`\`text\n${help.trimEnd()}\n\`\`\``;
  const overview = lcm('--help');
  const list = overview.split('Commands:\n')[1]?.split('\n\n')[0] ?? '';
  const names = (list.match(/(?<=^ {2})[a-z]+/gm) ?? []).filter((name) => name !== 'help');
  if (!names.length) throw new Error('"lcm --help" lists no commands');
  const sections = names.map((name) => `## lcm ${name}\n\n${block(lcm(name, '--help'))}`);
  return `${['# lcm command reference', block(overview), ...sections].join('\n\n')}\n`;
}
