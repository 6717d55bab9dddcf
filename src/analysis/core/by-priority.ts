import { NEVER, type Ticks } from '../../model/time.js';
import { afterGivingUp, floodIn, OVERLOAD, type Bound } from './bound.js';
import { sumOf, totalTime } from './contributions.js';
import {
  compareWithFull,
  cycleOf,
  outgrowsTime,
  PATIENCE,
  ROUNDING,
  settle,
  utilizationOf,
  type Work,
} from './fixed-point.js';
import type { Level } from './level.js';
import type { Span } from './source.js';

/**
 * Response-time analysis over every job of the level's busy period (Lehoczky 1990; Tindell, Burns
 * and Wellings 1994 for jitter). It stops at the first response above `enough`.
 */
export function boundByPriority(level: Level, enough: Ticks, work: Work): Bound {
  const { own, subject, sources, trailing, lastRegion } = level;
  const { finalDispatch } = subject.job;
  const others = utilizationOf(sources);
  const fault = others + own.cost * own.curve.rate < 1 - ROUNDING ? undefined : overloadOf(level);
  if (fault !== undefined) return fault;
  const blocking = totalTime(level.blocking(NEVER));
  const span: Span = { length: 0, due: NEVER, sheltered: NEVER, ownJobs: 0 };
  let best: Bound = { response: -1 };
  let lastJob = Infinity;
  let start = 0;
  try {
    for (let jobs = 1; jobs <= lastJob; jobs++) {
      const arrival = (jobs === 1 ? 0 : own.curve.span(jobs)) - own.jitter;
      const demand = blocking + jobs * own.cost + finalDispatch;
      const untilLastRegion = demand - trailing - (lastRegion - 1);
      const offset = arrival + finalDispatch - subject.delay;
      span.ownJobs = jobs;
      // No fixed point lies below the demand stretched by the others' share of the processor.
      const stretched = Math.floor(untilLastRegion / (1 - others + ROUNDING));
      span.length = Math.max(start, untilLastRegion, stretched < 2 ** 52 ? stretched : 0);
      start = settle(level, span, untilLastRegion, enough + offset, work);
      const finish = finishLastRegion(level, span, demand - trailing, enough + offset, work);
      if (finish === NEVER || start === NEVER) return floodIn(level) ?? OVERLOAD;
      if (finish - offset > best.response) {
        best = { response: finish - offset, worst: { level, span: { ...span }, arrival } };
      }
      if (best.response > enough) break;

      const nextRelease = own.curve.span(jobs + 1) - own.jitter;
      span.sheltered = NEVER;
      const isOver = trailing === 0 && lastRegion === 1;
      if ((isOver ? finish : settle(level, span, demand, nextRelease, work)) <= nextRelease) break;
      if (jobs === 1) lastJob = jobsPerCycle(level);
      if (jobs === PATIENCE && outgrowsTime(level, finish, work)) return OVERLOAD;
    }
  } catch (error) {
    const gaveUp = afterGivingUp(error, best.response);
    const response = linearBound(level, blocking);
    return response < NEVER ? { response, atLeast: gaveUp.atLeast } : gaveUp;
  }
  return best;
}

/** A bound that needs no search, from the linear envelope of each source. */
function linearBound({ own, subject, sources, terms }: Level, blocking: Ticks): Ticks {
  if (terms.length > 0 || [...sources, own].some(({ curve }) => curve.period === 0)) return NEVER;
  const bursts = sumOf(
    sources,
    ({ cost, jitter, curve }) => cost * (1 + (jitter + curve.spread) / curve.period),
  );
  const spare = 1 - utilizationOf(sources) - ROUNDING;
  const window = Math.ceil(((blocking + own.cost + 1 + bursts) / spare) * (1 + ROUNDING));
  const response = window + own.jitter + own.curve.spread + subject.delay;
  return spare > 0 && Number.isSafeInteger(response) ? response : NEVER;
}

function overloadOf(level: Level): Bound | undefined {
  const { sources, own } = level;
  const isOverloaded =
    compareWithFull(sources) >= 0 ||
    compareWithFull([...sources, own]) > 0 ||
    own.curve.rate === Infinity;
  return floodIn(level) ?? (isOverloaded ? OVERLOAD : undefined);
}

/** Once its last region has begun, only what is above the shelter delays the job (Regehr 2002). */
function finishLastRegion(level: Level, span: Span, own: Ticks, limit: Ticks, work: Work): Ticks {
  if (level.lastRegion === 1 || span.length > limit) return span.length;
  span.sheltered = span.length;
  span.length += level.lastRegion - 1;
  return settle(level, span, own, limit, work);
}

/** At full utilization a busy period may never end, but its responses repeat. */
function jobsPerCycle(level: Level): number {
  const { period, spread } = level.own.curve;
  return period === 0 ? Infinity : Math.ceil((cycleOf(level) + spread) / period) + 1;
}
