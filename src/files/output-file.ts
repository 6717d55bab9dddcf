import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../model/errors.js';
import { errorCode, fileError, pause } from './errors.js';

const BUFFERED_CHARACTERS = 1 << 15;
/** The shell may have sent these to a file, which must not be replaced under its feet. */
const STANDARD_STREAMS = new Map([
  ['-', 1],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
]);

/** The reader of a pipe has gone, which ends the command without a message. */
export class ClosedPipe extends Error {}

const unfinished = new Set<OutputFile>();

/** Removes the temporary files of all outputs that were not committed. */
export function discardUnfinishedOutputs(): void {
  for (const output of unfinished) output.discard();
}

/**
 * A streamed output that replaces an existing file only once it is complete. `-` is standard output;
 * that, a pipe and a device are written directly.
 */
export class OutputFile {
  private buffer = '';
  private descriptor: number | undefined;
  private readonly move: { readonly from: string; readonly to: string } | undefined;

  constructor(readonly file: string) {
    if (file === '') throw new InputError('an output needs a file name');
    this.descriptor = STANDARD_STREAMS.get(file);
    if (this.descriptor !== undefined) return;
    const existing = statOf(file);
    if (existing === undefined || existing.isFile()) {
      // Renaming would replace even a file that is write-protected.
      if (existing !== undefined) this.attempt(() => accessSync(file, constants.W_OK));
      const to = existing === undefined ? file : realpathSync(file);
      this.move = {
        from: join(dirname(to), `.${basename(to).slice(0, 100)}.${process.pid}.part`),
        to,
      };
    }
    this.descriptor = this.attempt(() => openSync(this.move?.from ?? file, 'w'));
    unfinished.add(this);
    if (existing?.isFile()) this.attempt(() => fchmodSync(this.descriptor!, existing.mode));
  }

  readonly write = (text: string): void => {
    this.buffer += text;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  };

  /** Writes all that is buffered. Flush every output of a command before committing any. */
  flush(): void {
    const bytes = Buffer.from(this.buffer);
    this.buffer = '';
    for (let done = 0; done < bytes.length;) {
      done += this.attempt(() => writeSome(this.descriptor!, bytes, done));
    }
  }

  commit(): void {
    this.flush();
    this.attempt(() => {
      this.close();
      if (this.move !== undefined) renameSync(this.move.from, this.move.to);
    });
    unfinished.delete(this);
  }

  discard(): void {
    if (!unfinished.delete(this)) return;
    this.close();
    if (this.move !== undefined) rmSync(this.move.from, { force: true });
  }

  private close(): void {
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined && !STANDARD_STREAMS.has(this.file)) closeSync(descriptor);
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      this.discard();
      throw errorCode(error) === 'EPIPE' ? new ClosedPipe() : fileError(this.file, 'write', error);
    }
  }
}

/** Writes a whole file, replacing an existing one only on success. */
export function writeText(file: string, text: string): void {
  const output = new OutputFile(file);
  output.write(text);
  output.commit();
}

/** Refuses an output that is also an input or another output, under whatever name. */
export function requireDistinctFiles(
  inputs: readonly string[],
  outputs: readonly (string | undefined)[],
): void {
  const taken = new Map(inputs.map((file) => [identity(file), 'an input']));
  for (const file of outputs) {
    if (file === undefined || statOf(file)?.isCharacterDevice()) continue;
    const role = taken.get(identity(file));
    if (role !== undefined)
      throw new InputError([
        { file, message: `this output is also ${role}; give it another name` },
      ]);
    taken.set(identity(file), 'another output');
  }
}

function identity(file: string): string {
  const stats = statOf(file);
  return stats === undefined ? resolve(file) : `${stats.dev}:${stats.ino}`;
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

function writeSome(descriptor: number, bytes: Buffer, offset: number): number {
  try {
    return writeSync(descriptor, bytes, offset);
  } catch (error) {
    if (errorCode(error) !== 'EAGAIN') throw error;
    pause();
    return 0;
  }
}
