import { NEVER, type Ticks } from '../../model/time.js';
import { kernelBlocking } from './blocking.js';
import { mostOf, totalTime } from './contributions.js';
import { outgrowsTime, PATIENCE, requireExact, totalWork, type Work } from './fixed-point.js';
import type { Level } from './level.js';
import type { Source } from './source.js';

/** The instants at which the demand of a level that is ordered by deadline can step. */
export class Deadlines {
  /** The sources that compete by deadline, the subject's own among them. */
  readonly peers: readonly Source[];
  /** From here on, blocking no longer changes. */
  readonly latest: Ticks;
  /** A family's blocking may step at a relative deadline, whatever the jitter. */
  private readonly extra: readonly Ticks[];

  constructor({ sources, own, subject, system }: Level) {
    const all = subject.server?.fluid ? sources : [...sources, own];
    this.peers = all.filter(({ due }) => due > -Infinity);
    this.latest = mostOf(this.peers, ({ due }) => due);
    this.extra = system.hasFamilyBlocking ? this.peers.map(({ due }) => due) : [];
  }

  after(time: Ticks): Ticks {
    let next = NEVER;
    for (const { curve, due, jitter } of this.peers) {
      const jobs = curve.within(time - due + jitter + 1);
      if (jobs < Infinity) next = Math.min(next, due - jitter + curve.span(jobs + 1));
    }
    for (const due of this.extra) if (due > time) next = Math.min(next, due);
    return next;
  }

  upTo(time: Ticks): Ticks {
    let last = -Infinity;
    for (const { curve, due, jitter } of this.peers) {
      const jobs = curve.within(time - due + jitter + 1);
      if (jobs > 0) last = Math.max(last, due - jitter + (jobs < Infinity ? curve.span(jobs) : 0));
    }
    for (const due of this.extra) if (due <= time) last = Math.max(last, due);
    return last;
  }

  /** The start of the range up to `time` in which blocking stays the same. */
  blockingSince(time: Ticks): Ticks {
    let since = -Infinity;
    for (const { due, jitter } of this.peers) {
      if (due - jitter <= time) since = Math.max(since, due <= time ? due : due - jitter);
    }
    return since;
  }
}

/** The longest that the level can keep the processor busy, or some length above `limit`. */
export function busyPeriod(level: Level, limit: Ticks, work: Work): Ticks {
  const { system, subject, lower } = level;
  // A peer that blocks is part of the busy period already.
  const blocking = system.canBlock
    ? totalTime(kernelBlocking(system, subject, lower)) + level.mostFamilyBlocking()
    : 0;
  const extra = blocking + mostOf(system.loads, ({ job }) => job.finalDispatch);
  const span = { length: 1, due: NEVER, sheltered: NEVER, ownJobs: 0 };
  for (let round = 1; ; round++) {
    const needed = extra + totalWork(level, span, work);
    if (needed <= span.length) return span.length;
    if (needed > limit || needed === NEVER) return needed;
    requireExact(needed);
    if (round === PATIENCE && outgrowsTime(level, needed, work)) return NEVER;
    span.length = needed;
  }
}
