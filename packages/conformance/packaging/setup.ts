import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { createApp } from './tools.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder outside the checkout, removed after the run. */
    scratch: string;
    /** An app with every package installed, from the tarballs in its `vendor` folder. */
    fullApp: string;
  }
}

export default async function setup(project: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'lcm-packaging-')));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  const fullApp = join(scratch, 'full-app');
  try {
    await createApp(fullApp);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('scratch', scratch);
  project.provide('fullApp', fullApp);
  return remove;
}
