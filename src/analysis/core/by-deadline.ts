import { NEVER, type Ticks } from '../../model/time.js';
import { afterGivingUp, floodIn, OVERLOAD, type Bound } from './bound.js';
import { totalTime } from './contributions.js';
import { busyPeriod, Deadlines } from './deadlines.js';
import {
  compareWithFull,
  cycleOf,
  requireExact,
  settle,
  streamsOf,
  type Work,
} from './fixed-point.js';
import type { Level } from './level.js';

/** Why a level that is ordered by deadline has no bounds, if its load alone says so. */
export function overloadByDeadline(level: Level): Bound | undefined {
  const above = level.sources.filter(({ due }) => due === -Infinity);
  const isOverloaded =
    compareWithFull(streamsOf(level)) > 0 ||
    compareWithFull(above) >= 0 ||
    level.own.curve.rate === Infinity;
  return floodIn(level) ?? (isOverloaded ? OVERLOAD : undefined);
}

/**
 * Response-time analysis under EDF: the job arrives at each offset into a busy period at which its
 * deadline meets another (Spuri 1996; George, Rivierre and Spuri 1996 without preemption). Ties go
 * against it. It stops at the first response above `enough`.
 */
export function boundByDeadline(level: Level, enough: Ticks, work: Work): Bound {
  const fault = overloadByDeadline(level);
  if (fault !== undefined) return fault;
  const { own, subject, trailing, lastRegion } = level;
  const { finalDispatch } = subject.job;
  const deadlines = new Deadlines(level);
  let best: Bound = { response: -1 };
  try {
    const repeats = cycleOf(level) + deadlines.latest;
    const busy = busyPeriod(level, repeats, work);
    if (busy === NEVER) return OVERLOAD;
    const end = busy > repeats ? NEVER : busy;
    let [start, lastBlocking] = [0, 0];
    for (let due = own.due - own.jitter; ; due = deadlines.after(due)) {
      const arrival = due - own.due;
      if (arrival >= busy || end - arrival <= best.response) return best;
      requireExact(due);
      work.spend(level.weight * (level.system.canBlock ? 8 : 3));
      const ownJobs = Math.max(1, own.curve.within(arrival + own.jitter + 1));
      const blocking = totalTime(level.blocking(due));
      const demand = blocking + ownJobs * own.cost + finalDispatch - trailing;
      const untilLastRegion = demand - (lastRegion - 1);
      const length = Math.max(untilLastRegion, blocking < lastBlocking ? 0 : start);
      const span = { length, due, sheltered: NEVER, ownJobs };
      start = settle(level, span, untilLastRegion, NEVER, work);
      lastBlocking = blocking;
      if (start === NEVER) return OVERLOAD;
      if (lastRegion > 1) {
        [span.sheltered, span.length] = [start, start + lastRegion - 1];
        if (settle(level, span, demand, NEVER, work) === NEVER) return OVERLOAD;
      }
      const response = span.length - finalDispatch - arrival;
      if (response > best.response) best = { response, worst: { level, span, arrival } };
      if (response > enough) return best;
    }
  } catch (error) {
    return afterGivingUp(error, best.response);
  }
}
