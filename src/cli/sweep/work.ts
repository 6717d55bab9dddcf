import { join } from 'node:path';
import { formatLimit } from '../../input/limits.js';
import { InputError } from '../../model/errors.js';
import type { CheckedPlan } from '../../sweep/check.js';
import { Chunks, formatRuns, shardOf, WHOLE, type Shard } from '../../sweep/chunks.js';
import { Journal } from '../../sweep/journal.js';
import { measureChunks } from '../../sweep/pool.js';
import { runJobArray, SLURM_FOLDER, type JobArray } from '../../sweep/slurm.js';
import { Progress } from './progress.js';

const MILLISECONDS_BETWEEN_LOOKS = 2000;

/** What is done of a sweep in its folder, and the ways to do the rest. */
export class Work {
  readonly chunks: Chunks;
  readonly journal: Journal;

  constructor(
    readonly plan: CheckedPlan,
    readonly folder: string,
    fingerprint: string,
    otherFolders: readonly string[],
  ) {
    this.chunks = new Chunks(plan);
    this.journal = new Journal([folder, ...otherFolders], fingerprint, this.chunks.count);
  }

  /** Measures what the shard still lacks, and returns how many rows it has. */
  async here(shard: Shard, workers: number): Promise<number> {
    const { plan, chunks, journal } = this;
    const wanted = this.missing(shard);
    const total = this.rowsIn(this.chunksOf(shard));
    let done = total - this.rowsIn(wanted);
    if (done > 0 && done < total) {
      process.stderr.write(`going on from ${formatLimit(done)} of ${formatLimit(total)} rows\n`);
    }
    const progress = await Progress.start(total, done);
    try {
      await measureChunks(plan.inputs, chunks, wanted, workers, (chunk, rows) => {
        journal.append(shard, chunk, rows);
        progress.update((done += chunks.at(chunk).count));
      });
    } finally {
      progress.stop();
      journal.close();
    }
    journal.refresh();
    return total;
  }

  async onSlurm(given: Pick<JobArray, 'shards' | 'workers' | 'options'>): Promise<void> {
    const { plan, folder, journal } = this;
    const shards = Math.min(given.shards, this.chunks.count);
    const wanted = this.missingShards(shards);
    if (wanted.length === 0) return;
    const total = plan.grid.size * plan.samples;
    const done = (): number => total - this.rowsIn(this.missing(WHOLE));
    const progress = await Progress.start(total, done());
    const timer = setInterval(() => {
      journal.refresh();
      progress.update(done());
    }, MILLISECONDS_BETWEEN_LOOKS);
    try {
      const array = { ...given, folder, shards, wanted, allowPlugins: plan.modules.length > 0 };
      await runJobArray(array, (id) =>
        process.stderr.write(
          `submitted job array ${id}; it goes on after Ctrl-C, and "scancel ${id}" ends it\n`,
        ),
      );
    } finally {
      clearInterval(timer);
      progress.stop();
    }
    journal.refresh();
    this.requireComplete(
      [shards],
      `see the logs in ${join(folder, SLURM_FOLDER)}, and run this again`,
    );
  }

  /** Names the shards that lack rows, in each of the ways that the sweep was cut. */
  requireComplete(
    cuts = [...this.journal.shardCounts].filter((shards) => shards > 1),
    remedy = 'run them, or leave out --merge to do the rest here',
  ): void {
    const missing = this.missing(WHOLE);
    if (missing.length === 0) return;
    const lacks = `${formatLimit(this.rowsIn(missing))} rows are missing`;
    const named = cuts.map((shards) => {
      const numbers = this.missingShards(shards);
      const few = numbers.map((number) => `${number}/${shards}`).join(', ');
      return numbers.length <= 8 ? few : `${formatRuns(numbers)} of ${shards}`;
    });
    const message =
      named.length === 0
        ? `${lacks}; leave out --merge to go on`
        : `${lacks}, from the shards ${named.join(', or else ')}; ${remedy}`;
    throw new InputError([{ file: this.folder, message }]);
  }

  private chunksOf({ number, of }: Shard): number[] {
    const chunks: number[] = [];
    for (let chunk = number - 1; chunk < this.chunks.count; chunk += of) chunks.push(chunk);
    return chunks;
  }

  private missing(shard: Shard): number[] {
    return this.chunksOf(shard).filter((chunk) => !this.journal.has(chunk));
  }

  private missingShards(shards: number): number[] {
    const numbers = new Set(this.missing(WHOLE).map((chunk) => shardOf(chunk, shards)));
    return [...numbers].sort((a, b) => a - b);
  }

  private rowsIn(chunks: readonly number[]): number {
    return chunks.reduce((rows, chunk) => rows + this.chunks.at(chunk).count, 0);
  }
}
