import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Accesses } from '../../model/accesses.js';
import { Access, CACHE_NAMES, type CacheModel } from '../../model/caches.js';
import { NOBODY } from '../../model/events.js';
import { SharedCache } from './shared-cache.js';

/** The processor's view of its caches: a hit is free, and a miss stalls the job. */
export class Memory {
  readonly caches: readonly SharedCache[];
  private readonly instruction: SharedCache | undefined;
  private readonly data: SharedCache | undefined;

  constructor(
    private readonly kernel: Kernel,
    model: CacheModel,
  ) {
    const caches = CACHE_NAMES.map((name) => model[name] && new SharedCache(name, model[name]));
    [this.instruction, this.data] = caches;
    this.caches = caches.filter((cache) => cache !== undefined);
  }

  /** Makes the accesses from `index` up to `end` while they hit. Returns where it stopped. */
  hitFrom(job: Job, accesses: Accesses, index: number, end: number): number {
    const task = job.task.index;
    for (; index < end; index++) {
      const kind = accesses.kindAt(index);
      const cache = kind === Access.fetch ? this.instruction! : this.data!;
      const line = accesses.lineAt(index);
      cache.use(task);
      if (!cache.tryHit(line, kind === Access.write)) break;
    }
    return index;
  }

  /** The cache in which `hitFrom` stopped. */
  cacheOf(accesses: Accesses, index: number): SharedCache {
    return accesses.kindAt(index) === Access.fetch ? this.instruction! : this.data!;
  }

  /** Loads a line that the cache lacks, and stalls the job meanwhile. */
  miss(job: Job, cache: SharedCache, line: number, isWrite: boolean): void {
    const { kernel } = this;
    cache.miss(line, isWrite);
    const by = cache.culprit === NOBODY ? '' : kernel.jobs[cache.culprit]!.task.name;
    if (cache.wroteBack) kernel.stall(job, 'write-back', cache.geometry.writeBack, by);
    kernel.stall(job, 'cache-reload', cache.geometry.reload, by);
  }
}
