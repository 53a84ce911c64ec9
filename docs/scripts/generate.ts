// Writes the pages under reference/, which are not committed. The packages must be built first.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeApi } from './api.js';
import { changelogPage } from './changelog.js';
import { commandsPage } from './commands.js';
import { DOCS, publicPackages, ROOT } from './packages.js';

const reference = join(DOCS, 'reference');
const packages = publicPackages();

rmSync(reference, { recursive: true, force: true });
mkdirSync(join(reference, 'changelog'), { recursive: true });
for (const item of packages) {
  writeFileSync(join(reference, 'changelog', `${item.folder}.md`), changelogPage(ROOT, item));
}
writeFileSync(join(reference, 'commands.md'), commandsPage());
await writeApi(packages);
