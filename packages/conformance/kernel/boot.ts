import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** A run of `lcm` in the guest. */
export interface Command {
  readonly args: readonly string[];
  /** Standard input that is left open. The command gets SIGINT once it holds a line. */
  readonly interrupt?: string;
}

/** How one scenario or command ended. */
export interface Outcome {
  readonly value?: unknown;
  readonly error?: { readonly code: string; readonly message: string };
  /** The kernel's trace of it. */
  readonly trace: string;
  /** The lines still held afterwards. */
  readonly held: readonly string[];
  /** The trace's number for line 0 of the header. */
  readonly headerBase: number;
}

const run = promisify(execFile);
const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const share = (tag: string, folder: string) =>
  `local,mount_tag=${tag},security_model=none,path=${folder.replaceAll(',', ',,')}`;

/**
 * Boots the guest once, in software emulation and without a network. It runs the scenarios of `guest/` and then
 * `commands`, in a folder that holds `files`. The packages must have been built.
 */
export async function boot(
  commands: Record<string, Command>,
  files: Record<string, Uint8Array>,
): Promise<Record<string, Outcome>> {
  const guest = (await run('bash', [path('build.sh')])).stdout.trim();
  const results = await mkdtemp(join(tmpdir(), 'lcm-kernel-'));
  try {
    for (const [name, content] of Object.entries({ ...files, 'commands.json': JSON.stringify(commands) })) {
      await writeFile(join(results, name), content);
    }
    const { stdout } = await run(
      'qemu-system-x86_64',
      [
        ...'-accel tcg -M pc -cpu qemu64 -m 1024 -nodefaults -nic none -display none -serial stdio -no-reboot'.split(
          ' ',
        ),
        ...['-kernel', join(guest, 'vmlinuz'), '-initrd', join(guest, 'initrd.cpio')],
        ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off'],
        ...[
          '-virtfs',
          `${share('repo', path('../../..'))},readonly=on`,
          '-virtfs',
          share('results', results),
        ],
      ],
      { timeout: 900_000 },
    );
    const outcomes = await readFile(join(results, 'outcomes.json'), 'utf8').catch(() => {
      throw new Error(`The guest did not finish. Are the packages built? Its console:\n${stdout}`);
    });
    return JSON.parse(outcomes);
  } finally {
    await rm(results, { recursive: true, force: true });
  }
}
