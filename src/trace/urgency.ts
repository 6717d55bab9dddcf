import type { Job } from '../kernel/job.js';
import type { Context, Mechanism } from '../kernel/ports.js';
import { NEVER, type Ticks } from '../model/time.js';

/** A job's own place in the scheduler's order: smaller first, the band before the key. */
export interface Rank {
  readonly band: number;
  readonly key: number;
}

/** The rank that a job has until an `urgency` event gives another. */
export function impliedRank(policy: string, priority: number, deadline: Ticks = NEVER): Rank {
  return { band: 0, key: policy === 'edf' ? deadline : 0 - priority };
}

export function parseRank(subject: string): Rank {
  const [, band, , key] = subject.split(' ');
  return { band: Number(band), key: Number(key) };
}

/**
 * Traces every rank that the `meta` rows do not imply, so that blocking can be told from preemption
 * under any policy and server. Install it last, as others change the rank of a job that begins.
 */
export function urgencyEvents({ kernel, model }: Context): Mechanism[] {
  if (kernel.listener === undefined) return [];
  const told = new Map<Job, Rank>();
  const tell = (job: Job): void => {
    if (job.isHandler || !job.active) return;
    const { ownBand: band, ownKey: key } = job;
    const known =
      told.get(job) ?? impliedRank(model.scheduler.policy, job.task.priority, job.deadline);
    if (band === known.band && key === known.key) return;
    told.set(job, { band, key });
    kernel.emit('urgency', job, `band ${band} key ${key}`);
  };
  return [{ begun: tell, urgencyChanged: tell, ended: (job) => void told.delete(job) }];
}
