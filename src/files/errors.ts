import { InputError, messageOf } from '../model/errors.js';

const EXPLANATIONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder; name a file',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full; free some space, or write elsewhere',
  EDQUOT: 'the disk quota is used up; free some space, or write elsewhere',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only; write elsewhere',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Says in plain words why the system refused a file. */
export function fileError(file: string, verb: 'read' | 'write', error: unknown): InputError {
  const missing =
    verb === 'read' ? 'no such file; check the path' : 'its folder does not exist; create it first';
  const code = errorCode(error) ?? '';
  const reason = code === 'ENOENT' ? missing : (EXPLANATIONS[code] ?? messageOf(error));
  return new InputError([{ file, message: `cannot ${verb} it: ${reason}` }]);
}

/** Sleeps for a millisecond, while the other end of a pipe that does not block catches up. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}
