import { spawn } from 'node:child_process';
import { join, resolve } from 'node:path';
import { errorCode } from '../files/errors.js';
import { writeText } from '../files/output-file.js';
import { InputError } from '../model/errors.js';
import { formatRuns } from './chunks.js';
import { makeFolder } from './folder.js';

export const SLURM_FOLDER = 'slurm';

export interface JobArray {
  readonly folder: string;
  readonly shards: number;
  /** The shards that have work left. */
  readonly wanted: readonly number[];
  readonly workers: number | undefined;
  readonly allowPlugins: boolean;
  /** Further options of sbatch. */
  readonly options: readonly string[];
}

/** Text as one word of a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The jobs work from the folder's record, so the sweep file may change while they wait. */
function scriptOf({ folder, shards, allowPlugins }: JobArray): string {
  const command = [process.execPath, resolve(process.argv[1]!), 'sweep', resolve(folder)];
  const flags = `--shard "$SLURM_ARRAY_TASK_ID/${shards}" --workers "\${SLURM_CPUS_PER_TASK:-1}"`;
  const permission = allowPlugins ? ' --allow-plugins' : '';
  return `#!/bin/sh\nexec ${command.map(shellWord).join(' ')} ${flags}${permission}\n`;
}

/** Submits a job array, and waits until all its jobs have ended, whether well or not. */
export async function runJobArray(array: JobArray, submitted: (id: string) => void): Promise<void> {
  const logs = resolve(array.folder, SLURM_FOLDER);
  makeFolder(logs);
  writeText(join(logs, 'job.sh'), scriptOf(array));
  const options = [
    ...['--job-name=rtosim', `--chdir=${logs}`, '--output=%A_%a.log'],
    ...(array.workers === undefined ? [] : [`--cpus-per-task=${array.workers}`]),
    ...array.options,
    ...['--parsable', '--wait', `--array=${formatRuns(array.wanted)}`],
  ];
  const child = spawn('sbatch', [...options, join(logs, 'job.sh')], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  // Only the waiting ends with this process: the jobs go on.
  const stopWaiting = (): unknown => child.kill();
  process.once('exit', stopWaiting);
  let id: string | undefined;
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    if (id !== undefined) return;
    id = /^\d+/m.exec(text)?.[0];
    if (id !== undefined) submitted(id);
  });
  try {
    await new Promise((ended, failed) => child.on('close', ended).on('error', failed));
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'EACCES') throw error;
    throw new InputError('--slurm needs sbatch on the PATH; use a login node, or --shard I/N');
  } finally {
    process.off('exit', stopWaiting);
  }
  if (id === undefined) {
    throw new InputError('sbatch did not take the job array; pass it options with --sbatch=OPTION');
  }
}
