import type { Ticks } from '../model/time.js';
import type { Job } from './job.js';

/** Processor time that is no job's computing. Nothing interrupts it. */
export class Overhead {
  kind = '';
  /** The job that pays: the one for which it is spent. */
  payer: Job | undefined = undefined;
  /** Part of the payer's own program, such as a cache miss, and not the kernel's work. */
  isStall = false;
  remaining: Ticks = 0;
  /** @internal The payer's job number, since the payer may end before this starts. */
  payerIndex = -1;
  /** @internal */
  by = '';
  /** @internal */
  begun = false;
  /** @internal */
  next: Overhead | undefined = undefined;
}

/** Overheads that wait for the processor, oldest first. Finished ones are reused. */
export class OverheadQueue {
  first: Overhead | undefined = undefined;
  private last: Overhead | undefined = undefined;
  private spare: Overhead | undefined = undefined;

  push(kind: string, time: Ticks, payer: Job | undefined, by: string): Overhead {
    const overhead = this.spare ?? new Overhead();
    this.spare = overhead.next;
    overhead.kind = kind;
    overhead.remaining = time;
    overhead.payer = payer;
    overhead.payerIndex = payer === undefined ? -1 : payer.index;
    overhead.by = by;
    overhead.isStall = overhead.begun = false;
    overhead.next = undefined;
    if (this.first === undefined) this.first = overhead;
    else this.last!.next = overhead;
    return (this.last = overhead);
  }

  holdsStallOf(job: Job): boolean {
    let overhead = this.first;
    while (overhead !== undefined && !(overhead.isStall && overhead.payer === job)) {
      overhead = overhead.next;
    }
    return overhead !== undefined;
  }

  shift(): void {
    const overhead = this.first!;
    this.first = overhead.next;
    overhead.next = this.spare;
    this.spare = overhead;
  }
}
