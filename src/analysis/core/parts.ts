import type { Part } from '../result.js';
import type { WorstCase } from './bound.js';
import { sumOf } from './contributions.js';
import { times } from './kernel-costs.js';
import type { Source } from './source.js';
import { Tier } from './system.js';

/** More interfering tasks than this are shown as one, or a large set's output grows as n². */
const MOST_NAMED = 20;

/** Where the time of the worst job goes. The parts sum to its bound. */
export function partsOf({ level, span, arrival }: WorstCase): Part[] {
  const { own, subject, trailing, terms } = level;
  const { job } = subject;
  const parts: Part[] = [];
  const add = (kind: Part['kind'], cause: string, time: number, by?: string): void => {
    if (time !== 0)
      parts.push(by === undefined ? { kind, cause, time } : { kind, cause, by, time });
  };
  add('own', 'computing', job.computing);
  for (const { cause, time, by } of job.costs) add('own', cause, time, by);
  add('own', 'suspension', job.suspended);
  add('interference', 'earlier jobs', (span.ownJobs - 1) * own.cost, subject.name);

  const jobsOf = (source: Source): number => source.jobs(span, level.shelter);
  const kernelWork = new Map([['dispatching', own.overhead - trailing]]);
  const rivals: { source: Source; time: number }[] = [];
  for (const source of level.sources) {
    const { origin, cost, overhead } = source;
    const jobs = jobsOf(source);
    const [cause, share] = typeof origin === 'string' ? [origin, cost] : ['dispatching', overhead];
    if (share > 0) kernelWork.set(cause, (kernelWork.get(cause) ?? 0) + times(jobs, share));
    if (cost > share) rivals.push({ source, time: times(jobs, cost - share) });
  }
  if (rivals.length > MOST_NAMED) rivals.sort((a, b) => b.time - a.time);
  for (const { source, time } of rivals.slice(0, MOST_NAMED)) {
    const { origin } = source;
    if (typeof origin === 'string') continue;
    const cause = origin.tier === Tier.handlers ? 'interrupt' : origin.task ? 'task' : 'server';
    add('interference', cause, time, origin.name);
  }
  const rest = sumOf(rivals.slice(MOST_NAMED), ({ time }) => time);
  add('interference', 'other tasks', rest);

  for (const { cause, time, by } of level.blocking(span.due)) add('blocking', cause, time, by);
  add('blocking', 'after waiting', own.waiting - job.suspended);
  for (const term of terms) {
    kernelWork.set(term.cause, (kernelWork.get(term.cause) ?? 0) + term.time(span));
  }
  for (const [cause, time] of kernelWork) add('overhead', cause, time);
  add('delay', 'held back', subject.delay);
  add('delay', arrival < 0 ? 'jitter' : 'done before it arrived', -arrival);
  return parts;
}
