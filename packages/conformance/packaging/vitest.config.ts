import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Checks of the packed tarballs. They need a build and the npm registry, and so are no part of `npm test`.
export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  test: {
    include: ['*.test.ts'],
    globalSetup: 'setup.ts',
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
