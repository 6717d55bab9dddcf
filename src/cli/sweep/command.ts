import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { requireDistinctFiles } from '../../files/output-file.js';
import { formatLimit } from '../../input/limits.js';
import { sourceOf } from '../../input/source.js';
import { InputError } from '../../model/errors.js';
import { printable } from '../../report/text-table.js';
import { parseShard, WHOLE } from '../../sweep/chunks.js';
import { openFolder, readRecord, RECORD, requireSameSweep } from '../../sweep/folder.js';
import { planOf, type Plan } from '../../sweep/plan.js';
import { plotsOf } from '../../sweep/plots.js';
import { Point } from '../../sweep/point.js';
import { readPlan } from '../../sweep/read.js';
import { shellWord } from '../../sweep/slurm.js';
import { writeSample } from '../../sweep/write-sample.js';
import { VERSION } from '../../version.js';
import { printJson } from '../options.js';
import type { SweepFlags } from '../sweep.js';
import { checkWithFlags, overridesOf, wholeNumber } from './flags.js';
import { writeResults } from './results.js';
import { Work } from './work.js';

const DEFAULT_SHARDS = 16;
const MOST_WORKERS = 1024;
const MOST_SHARDS = 100_000;

export async function sweep(flags: SweepFlags): Promise<void> {
  checkFlags(flags);
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const workers = wholeNumber('workers', flags.workers, MOST_WORKERS);
  const shards = wholeNumber('shards', flags.shards, MOST_SHARDS) ?? DEFAULT_SHARDS;
  const isFolder = existsSync(flags.file) && statSync(flags.file).isDirectory();
  const read = isFolder ? recordedPlan(flags) : await readPlan(flags.file, overridesOf(flags));
  if (flags.row !== undefined) return writeRow(read, flags.row, flags);
  const plots = plotsOf(read);
  const folder = flags.out ?? (isFolder ? flags.file : undefined);
  if (folder === undefined) throw new InputError('say where the results go: add --out DIR');
  const plan = await checkWithFlags(read, flags);
  const fingerprint = await openFolder(folder, plan);
  for (const other of flags.from ?? []) requireSameSweep(other, fingerprint);
  const work = new Work(plan, folder, fingerprint, flags.from ?? []);

  if (flags.slurm) await work.onSlurm({ shards, workers, options: flags.sbatch ?? [] });
  else if (!flags.merge) {
    const rows = await work.here(shard ?? WHOLE, workers ?? availableParallelism());
    if (shard !== undefined && flags.json) return printJson({ shard: flags.shard, rows });
    if (shard !== undefined) {
      const next = `once all are, run "rtosim sweep ${shellWord(folder)} --merge"`;
      const line = `shard ${flags.shard} is done, with ${formatLimit(rows)} rows; ${next}`;
      return void process.stdout.write(`${printable(line)}\n`);
    }
  }
  work.requireComplete();
  await writeResults(work, plots, flags);
}

const MODES = ['shard', 'merge', 'slurm', 'row'] as const;
const NEEDS = { from: 'merge', shards: 'slurm', sbatch: 'slurm' } as const;
const USELESS = { workers: ['merge', 'row'], check: ['shard', 'row'] } as const;

function checkFlags(flags: SweepFlags): void {
  const has = (flag: string): boolean => (flags[flag as keyof SweepFlags] ?? false) !== false;
  const [mode, other] = MODES.filter(has);
  if (other) throw new InputError(`--${mode} and --${other} do not go together; keep one`);
  for (const [flag, needed] of Object.entries(NEEDS)) {
    if (has(flag) && !has(needed)) throw new InputError(`--${flag} needs --${needed}`);
  }
  for (const [flag, modes] of Object.entries(USELESS)) {
    if (has(flag) && modes.some(has)) throw new InputError(`--${flag} has no use with --${mode}`);
  }
}

function recordedPlan(flags: SweepFlags): Plan {
  const { inputs, rtosim } = readRecord(flags.file);
  const file = join(flags.file, RECORD);
  const refusal = (message: string): InputError => new InputError([{ file, message }]);
  if (overridesOf(flags).length > 0) {
    throw refusal('a sweep that has begun cannot be changed; name its file, and another --out');
  }
  if (rtosim !== VERSION) throw refusal(`it is from rtosim ${rtosim}; use that to get its samples`);
  return planOf(inputs, sourceOf(inputs.sweep, file), sourceOf(inputs.scenario, file));
}

async function writeRow(read: Plan, row: string, flags: SweepFlags): Promise<void> {
  const [point = NaN, sample = NaN] = /^(\d+)[:,](\d+)$/.exec(row)?.slice(1).map(Number) ?? [];
  const { grid, samples } = read;
  if (!(point < grid.size && sample < samples)) {
    throw new InputError(
      `--row ${row}: write POINT:SAMPLE as in results.csv, from 0:0 to ${grid.size - 1}:${samples - 1}`,
    );
  }
  requireDistinctFiles([read.sweep.file!, read.scenario.file!], [flags.out]);
  const plan = await checkWithFlags({ ...read, columns: [] }, flags);
  writeSample(plan, new Point(plan, point), sample, { file: flags.out ?? '-', json: flags.json });
}
