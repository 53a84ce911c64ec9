import { constants, createReadStream } from 'node:fs';
import { access, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { LcmError, type LcmErrorCode } from '@lcm/core';
import type { Terminal } from './terminal.js';

const CAUSES: Record<string, [LcmErrorCode, string]> = {
  ENOENT: ['NOT_FOUND', 'there is no such file or folder'],
  ENOTDIR: ['NOT_FOUND', 'part of its path is not a folder'],
  EISDIR: ['INVALID_ARGUMENT', 'it is a folder'],
  EACCES: ['PERMISSION_DENIED', 'this user has no permission'],
  EROFS: ['PERMISSION_DENIED', 'the file system is read-only'],
  ENOSPC: ['IO', 'the disk is full'],
};

/** Says in plain words why a file could not be read or written. */
export function fileError(verb: string, name: string, cause: unknown): LcmError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const [kind, reason] = CAUSES[code] ?? ['IO', message];
  return new LcmError(kind, `Cannot ${verb} ${name}: ${reason}`, { cause });
}

/** What messages call an input: its path, or standard input for `-`. */
export const nameOf = (path: string) => (path === '-' ? 'standard input' : path);

/** A file's bytes, or those of standard input for `-`, as they arrive. */
export async function* readChunks(path: string, terminal: Terminal): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' ? terminal.stdin : createReadStream(path);
  } catch (cause) {
    throw fileError('read', nameOf(path), cause);
  }
}

/** A whole input of at most `maxMegabytes`. */
export async function readWhole(path: string, maxMegabytes: number, terminal: Terminal): Promise<Uint8Array> {
  const check = (bytes: number) => {
    if (bytes <= maxMegabytes * 2 ** 20) return;
    throw new LcmError('TOO_LARGE', `${nameOf(path)} is larger than the limit of ${maxMegabytes} MB`);
  };
  if (path !== '-') check((await stat(path).catch(() => undefined))?.size ?? 0);
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of readChunks(path, terminal)) {
    length += chunk.length;
    check(length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Fails now if `path` could not be written later, before any input is used up. */
export async function checkWritable(path: string): Promise<void> {
  if (!path) throw new LcmError('INVALID_ARGUMENT', 'The name of an output file is empty');
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw Object.assign(new Error(path), { code: 'EISDIR' });
    await access(existing ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

export async function save(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(path, content).catch((cause) => {
    throw fileError('write', path, cause);
  });
}
