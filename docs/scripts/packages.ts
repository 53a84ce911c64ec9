import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DOCS = join(ROOT, 'docs');

/** A published package of the workspace. */
export interface Package {
  /** Its folder in `packages/`, and the name of its page. */
  readonly folder: string;
  readonly name: string;
  /** What users import, with the source file and the reference page of each. */
  readonly entries: readonly { readonly specifier: string; readonly source: string; readonly page: string }[];
}

interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly exports?: Record<string, unknown>;
}

export function publicPackages(): Package[] {
  return readdirSync(join(ROOT, 'packages')).flatMap((folder) => {
    const file = join(ROOT, 'packages', folder, 'package.json');
    if (!existsSync(file)) return [];
    const manifest: Manifest = JSON.parse(readFileSync(file, 'utf8'));
    if (manifest.private) return [];
    const entries = Object.keys(manifest.exports ?? {})
      .filter((path) => path !== './package.json')
      .map((path) => ({
        specifier: manifest.name + path.slice(1),
        source: join(ROOT, 'packages', folder, 'src', `${path.slice(2) || 'index'}.ts`),
        page: `/reference/api/${manifest.name}${path.slice(1)}`,
      }));
    return [{ folder, name: manifest.name, entries }];
  });
}
