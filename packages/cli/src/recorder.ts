import { type FileHandle, open } from 'node:fs/promises';
import { extname } from 'node:path';
import { LcmError } from '@lcm/core';
import { checkWritable, fileError } from './files.js';

const PICTURE = /^\.(png|svg|pbm|xbm|jpe?g|gif|bmp)$/i;

/** The file of `--record`, written frame by frame. An existing file stays until the first text is added. */
export class Recorder {
  readonly #path: string;
  #file: FileHandle | undefined;

  private constructor(path: string) {
    this.#path = path;
  }

  static async prepare(path: string): Promise<Recorder> {
    if (PICTURE.test(extname(path))) {
      const message = `--record saves a .vcd waveform, not ${path}. --snapshot saves a picture`;
      throw new LcmError('INVALID_ARGUMENT', message);
    }
    await checkWritable(path);
    return new Recorder(path);
  }

  async add(text: string): Promise<void> {
    try {
      this.#file ??= await open(this.#path, 'w');
      await this.#file.writeFile(text);
    } catch (cause) {
      throw fileError('write', this.#path, cause);
    }
  }

  /** Adds the last text, and closes the file. */
  async end(text: string): Promise<void> {
    await this.add(text).finally(() => this.#file?.close());
  }
}
