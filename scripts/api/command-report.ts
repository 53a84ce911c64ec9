import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Package } from '../workspace.js';

/** The rows under each heading of a help text, as a term and its unwrapped description. */
function rowsOf(help: string): { heading: string; term: string; description: string }[] {
  return help.split(/\n{2,}/).flatMap((block) => {
    const [heading = '', ...rows] = block
      .replace(/\n {3,}/g, '  ')
      .trimEnd()
      .split('\n');
    if (heading.startsWith('Examples')) return [];
    return rows.map((row) => {
      const [term = '', ...description] = row.trim().split(/ {2,}/);
      return { heading, term, description: description.join(' ') };
    });
  });
}

/** One Markdown section for a built command and for each subcommand: usage, arguments, flags and their choices. */
export function commandReport({ folder, manifest }: Package): string[] {
  const describe = (file: string, name: string, words: string[]): string[] => {
    const help = execFileSync(process.execPath, [file, ...words, '--help'], { encoding: 'utf8' });
    const rows = rowsOf(help).filter(({ heading }) => heading.endsWith(':'));
    const commands = rows.filter(({ heading }) => heading === 'Commands:');
    const terms = rows
      .filter((row) => !commands.includes(row))
      .map(({ term, description }) => {
        const choices = /\(choices: ([^)]*)\)/.exec(description)?.[1];
        return choices ? `${term}: ${choices}` : term;
      });
    return [
      [`## ${[name, ...words].join(' ')}`, '', '```', help.split('\n')[0], ...terms, '```'].join('\n'),
      ...commands
        .map(({ term }) => term.replace(/ .*/, ''))
        .filter((command) => command !== 'help')
        .flatMap((command) => describe(file, name, [...words, command])),
    ];
  };
  return Object.entries(manifest.bin ?? {}).flatMap(([name, path]) => describe(join(folder, path), name, []));
}
