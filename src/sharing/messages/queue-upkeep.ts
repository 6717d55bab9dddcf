import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Calls } from '../../model/messages.js';

/**
 * Counts and charges the ready-queue operations that calls cause. Eager queueing removes the sender
 * and adds the receiver each time. Lazy queueing leaves a blocked sender until the scheduler meets
 * it, and adds the receiver only if something else runs.
 */
export class QueueUpkeep {
  operations = 0;
  private readonly stale = new Set<Job>();
  private readonly unqueued = new Set<Job>();
  private isScanDue = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly settings: Calls,
  ) {}

  passed(sender: Job, receiver: Job, needsLookup: boolean): void {
    if (this.settings.queueing === 'eager') return this.charge(2);
    if (!this.unqueued.delete(sender)) this.stale.add(sender);
    if (!this.stale.delete(receiver)) this.unqueued.add(receiver);
    this.isScanDue ||= needsLookup;
  }

  /** The job became ready, or ceased to be, for a reason other than a call. */
  schedulerRuns(job: Job): void {
    this.stale.delete(job);
    this.unqueued.delete(job);
    this.isScanDue = true;
  }

  decided(running: Job | undefined): void {
    let operations = this.isScanDue ? this.stale.size : 0;
    if (this.isScanDue) this.stale.clear();
    this.isScanDue = false;
    for (const job of this.unqueued) if (job !== running && this.unqueued.delete(job)) operations++;
    this.charge(operations);
  }

  private charge(operations: number): void {
    this.operations += operations;
    this.kernel.charge('scheduler', operations * this.settings.queueOperation);
  }
}
