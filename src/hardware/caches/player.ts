import type { Cursor } from '../../kernel/cursor.js';
import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import { drawComputeTime } from '../../kernel/workload/steps.js';
import { accessesBefore, accessOffset, type Accesses } from '../../model/accesses.js';
import { Access } from '../../model/caches.js';
import type { Compute } from '../../model/program.js';
import type { Ticks } from '../../model/time.js';
import type { Memory } from './memory.js';

/**
 * Takes a step through its accesses, each at its own instant. `cursor.progress` counts those made.
 *
 * Hits change nothing that the kernel sees. So all those before the next instant at which anything
 * else can happen are made at once, with the same result as one by one.
 */
export class Player {
  /** The time drawn for the step that each cursor is in. */
  private readonly drawn = new WeakMap<Cursor, Ticks>();

  constructor(
    private readonly kernel: Kernel,
    private readonly memory: Memory,
  ) {}

  compute(job: Job, step: Compute, accesses: Accesses, won: boolean): boolean {
    // A fetch belongs to the computing that follows it, so it waits for the decision.
    if (!won && step.time > 0) return false;
    if (step.execution === undefined) return this.play(job, accesses, step.time, won);
    if (!won) return false;
    const { cursor } = job;
    if (cursor.progress === 0) this.drawn.set(cursor, drawComputeTime(job, step));
    return this.play(job, accesses, this.drawn.get(cursor)!, won);
  }

  /** Until the job has `won`, only accesses that take no time are made. */
  play(job: Job, accesses: Accesses, time: Ticks, won: boolean): boolean {
    const { memory } = this;
    const { count } = accesses;
    let index = job.cursor.progress;
    const now = accessOffset(index, count, time);
    const ahead = time === 0 ? 1 : Math.max(1, this.kernel.undisturbedTime(job));
    const end = accessesBefore(now + ahead, count, time);
    while (!job.stalled) {
      index = memory.hitFrom(job, accesses, index, end);
      if (index === end || accessOffset(index, count, time) > now) break;
      const cache = memory.cacheOf(accesses, index);
      const line = accesses.lineAt(index);
      if (!won && cache.missTime(line) > 0) break;
      memory.miss(job, cache, line, accesses.kindAt(index) === Access.write);
      index++;
    }
    job.cursor.progress = index;
    job.remaining = accessOffset(index, count, time) - now;
    return index === count;
  }
}
