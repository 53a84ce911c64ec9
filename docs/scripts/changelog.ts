import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import parseChangeset from '@changesets/parse';
import type { Package } from './packages.js';

/** A package's changelog page: its pending changesets, then its released versions. */
export function changelogPage(root: string, { folder, name }: Pick<Package, 'folder' | 'name'>): string {
  const changesets = join(root, '.changeset');
  const pending = readdirSync(changesets)
    .filter((file) => file.endsWith('.md') && file !== 'README.md')
    .map((file) => parseChangeset(readFileSync(join(changesets, file), 'utf8')))
    .flatMap(({ releases, summary }) =>
      releases
        .filter((release) => release.name === name)
        .map(({ type }) => `- **${type}:** ${summary.replace(/\n(?=.)/g, '\n  ')}`),
    );
  const file = join(root, 'packages', folder, 'CHANGELOG.md');
  const released = existsSync(file) ? readFileSync(file, 'utf8').replace(/^# .*/, '').trim() : '';
  const unreleased = pending.length ? `## Unreleased\n\n${pending.join('\n')}` : '';
  const body = [unreleased, released].filter(Boolean).join('\n\n');
  return `# ${name} changelog\n\n${body || 'Nothing has been released yet.'}\n`;
}
