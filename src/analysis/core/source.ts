import type { Ticks } from '../../model/time.js';
import type { Curve } from './curves.js';
import type { Load } from './system.js';

/** A window that begins with a busy period. */
export interface Span {
  length: Ticks;
  /** Under EDF, only the jobs that are due by then count. */
  due: Ticks;
  /** When the job's last region has begun. Sources below its shelter count only up to there. */
  sheltered: Ticks;
  /** The jobs of the load under analysis. */
  ownJobs: number;
}

/** A stream of work, all of one size. */
export class Source {
  /** The relative deadline, if it competes by deadline. */
  due: Ticks = -Infinity;
  /** Infinity for what preempts every job. */
  rank = Infinity;
  /** The shares of `cost` that are the kernel's, and that are waiting. */
  overhead: Ticks = 0;
  waiting: Ticks = 0;

  constructor(
    /** A load, or the name of some kernel work. */
    readonly origin: Load | string,
    public curve: Curve,
    public jitter: Ticks,
    public cost: Ticks,
  ) {}

  jobs({ length, due, sheltered }: Span, shelter: number): number {
    const released = this.rank <= shelter && sheltered < length ? sheltered : length;
    const inTime = due - this.due + 1;
    return this.curve.within((inTime < released ? inTime : released) + this.jitter);
  }
}
