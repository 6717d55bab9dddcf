import type { Job } from '../../kernel/job.js';
import type { Context, Policy } from '../../kernel/ports.js';
import type { Model } from '../../model/model.js';
import { greatestCommonDivisor, NEVER, type Ticks } from '../../model/time.js';

/** The latest time at which the job could go on: its laxity plus the time now (Mok 1983). */
function latestStart(job: Job): number {
  if (job.deadline === NEVER) return NEVER;
  return job.deadline - Math.max(0, job.declared - job.executed);
}

/**
 * The running job keeps the processor until a waiting job's laxity is a whole step below its own.
 * Without a step, two jobs of equal laxity would trade places every nanosecond.
 */
export function leastLaxityFirst({ kernel, model }: Context): Policy {
  const { dispatcher } = kernel;
  const step = model.scheduler.timeSlice ?? commonStep(model);
  const isLeading = (job: Job, rival: Job): boolean =>
    job.band === rival.band && job.key < rival.key + step && job.tie === rival.tie;

  return {
    key: latestStart,
    choose: (best, running) => (running !== undefined && isLeading(running, best) ? running : best),
    limit(job) {
      const rival = job && dispatcher.ready.firstExcept(job);
      if (job === undefined || job.isHandler || rival === undefined || rival.key === NEVER)
        return NEVER;
      return job.ownKey < rival.key + step ? rival.key + step - job.ownKey : NEVER;
    },
    elapsed(_time, job) {
      if (job === undefined || job.isHandler || job.task.server !== undefined) return;
      dispatcher.setUrgency(job, job.ownBand, latestStart(job));
    },
  };
}

/** The largest time that divides all those of the tasks. */
function commonStep({ tasks }: Model): Ticks {
  const times = tasks.flatMap((task) => [
    task.wcet,
    task.period ?? 0,
    task.deadline ?? 0,
    task.offset,
  ]);
  return times.filter(Number.isFinite).reduce(greatestCommonDivisor, 0) || 1;
}
