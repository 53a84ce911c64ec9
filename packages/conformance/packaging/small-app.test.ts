import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { packages, tarballName, withDependencies } from '../../../scripts/workspace.js';
import { createApp, run } from './tools.js';

const app = join(inject('scratch'), 'small-app');
const tarball = (name: string) =>
  join(inject('fullApp'), 'vendor', tarballName(packages.find((item) => item.name === name)));
const output = async (...args: string[]) => JSON.parse(await run(app, ['node', ...args]));

describe('an app with one controller and one bus', () => {
  let installed: string[];
  let vendor: string[];

  beforeAll(async () => {
    await createApp(app, ['hd44780-st7066u', 'bus-i2c']);
    const lock = JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8'));
    installed = Object.keys(lock.packages).map((path) => path.replace(/.*node_modules\//, ''));
    vendor = readdirSync(join(app, 'vendor'));
  });

  it('gets core and koffi with them, and no other controller or font', () => {
    // koffi's binaries come in one optional package for each platform.
    expect(installed.filter((name) => name && !name.startsWith('@koromix/koffi-'))).toEqual([
      '@lcm/bus-i2c',
      '@lcm/core',
      '@lcm/hd44780-st7066u',
      'koffi',
    ]);
    expect(vendor).toHaveLength(3);
  });

  it.runIf(process.platform === 'linux').each(['import', 'require'])(
    'loads koffi on opening a bus, and names a missing device node (%s)',
    async (how) => {
      const path = join(app, 'no-such-node');
      const expected = {
        isLcmError: true,
        code: 'NOT_FOUND',
        message: expect.stringContaining(path),
        koffi: { before: false, after: true },
      };
      expect(await output('missing-device.cjs', how, 'i2c', path)).toEqual(expected);
      const gpio = await run(inject('fullApp'), ['node', 'missing-device.cjs', how, 'gpio', path]);
      expect(JSON.parse(gpio)).toEqual(expected);
    },
  );

  describe('with the emulator and a second copy of core added', () => {
    beforeAll(async () => {
      const emulator = withDependencies(['emulator']).filter(({ name }) => name !== '@lcm/core');
      const added = [
        ...emulator.map(({ name }) => tarball(name)),
        `second-core@file:${tarball('@lcm/core')}`,
      ];
      await run(app, ['npm', 'install', '--ignore-scripts', ...added]);
    });

    it.each(['hello.mjs', 'hello.cjs'])('runs %s on a virtual module', async (program) => {
      expect(await output(program)).toEqual({ lines: ['Hello   ', '        '], violations: [] });
    });

    it('recognises the errors of either copy, in either module format', async () => {
      expect(await output('two-cores.mjs')).toEqual({
        copies: 4,
        recognised: ['IO', 'IO', 'IO', 'IO', 'NO_ACKNOWLEDGE', 'NO_ACKNOWLEDGE'],
        takesLookAlike: false,
      });
    });
  });
});
