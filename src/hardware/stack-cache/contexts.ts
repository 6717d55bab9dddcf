import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { StackCacheModel } from '../../model/caches.js';
import type { Areas } from '../../model/stack-cache/areas.js';
import { Locator, type Control } from './locator.js';
import { Stack } from './stack.js';

/** What the stack cache knows of one task. */
export class StackContext {
  readonly stack: Stack;
  control: Control | undefined = undefined;
  /** While its blocks are in memory: how to bring them back. */
  saved: Areas | undefined = undefined;
  readonly blocks = { spilled: 0, filled: 0, saved: 0, restored: 0 };

  constructor(
    readonly job: Job,
    { size, lazy }: StackCacheModel,
  ) {
    this.stack = new Stack(size, lazy);
  }
}

/** Moves jobs' stack contents into and out of the hardware, as part of context switches. */
export class Switcher {
  /** The jobs that have a partition, the one that ran last at the end. */
  private resident: StackContext[] = [];
  private readonly locator: Locator;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: StackCacheModel,
  ) {
    this.locator = new Locator(settings.mechanism);
  }

  /** Gives a job a partition. Returns the job that had to make room, if any. */
  bringIn(context: StackContext): StackContext | undefined {
    this.release(context);
    const evicted = this.resident.length < this.settings.partitions ? undefined : this.resident[0];
    if (evicted !== undefined) this.save(evicted, context.job);
    this.resident.push(context);
    this.restore(context);
    return evicted;
  }

  /** The saving delays the job that comes next (§5.1). */
  save(context: StackContext, next: Job | undefined): void {
    if (!this.release(context)) return;
    const { job, stack } = context;
    const { mechanism, spill } = this.settings;
    context.saved =
      mechanism === 'full' || mechanism === 'virtual'
        ? { dead: 0, restore: stack.occupancy }
        : this.locator.areasAt(job.cursor, context.control);
    const blocks = stack.save(context.saved);
    context.blocks.saved += blocks;
    this.kernel.charge('stack-save', blocks * spill, job, next?.task.name);
  }

  /** Forgets a job that has ended. An aborted one leaves frames behind. */
  discard(context: StackContext): void {
    this.release(context);
    context.stack.clear();
    context.saved = context.control = undefined;
  }

  private restore(context: StackContext): void {
    const { saved, stack, job } = context;
    if (saved === undefined) return;
    const { fill, alloc } = this.settings;
    const blocks = stack.restore(saved);
    context.saved = undefined;
    context.blocks.restored += blocks;
    this.kernel.charge('stack-restore', blocks * fill + (saved.dead > 0 ? alloc : 0), job);
  }

  /** Returns whether the job had a partition. */
  private release(context: StackContext): boolean {
    const position = this.resident.indexOf(context);
    if (position >= 0) this.resident.splice(position, 1);
    return position >= 0;
  }
}
