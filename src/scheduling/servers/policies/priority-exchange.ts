import { Band, type Job } from '../../../kernel/job.js';
import { hardTasks } from '../../../model/servers.js';
import { NEVER } from '../../../model/time.js';
import type { ServerContext, ServerPolicy } from '../port.js';
import { Capacities, runsAbove, type Capacity } from './levels.js';
import { refillPeriodically } from './periodic-refill.js';

/**
 * Capacity that finds no soft work lets a hard job run early, and lives on at that job's priority
 * (Lehoczky, Sha and Strosnider 1987).
 */
export function priorityExchange(context: ServerContext, keepsGain = false): ServerPolicy {
  const { model, settings, server } = context;
  const capacities = new Capacities();
  const own = capacities.open(settings.priority!);
  const levels: (Capacity | undefined)[] = [];
  for (const task of hardTasks(model.tasks)) levels[task.index] = capacities.open(task.priority);

  const follow = (): void => {
    const key = capacities.top?.key ?? server.key;
    if (key !== server.key) server.rank(key);
  };
  /** Whether the top capacity goes to waste, or to an exchange, while this job or none runs. */
  const isPassedOn = (job: Job | undefined): boolean =>
    !server.busy && capacities.top !== undefined && !(job && runsAbove(job, capacities.top.key));

  refillPeriodically(context, () => {
    const amount = settings.budget - own.amount;
    capacities.add(own, amount);
    follow();
    return amount;
  });
  return {
    capacity: () => capacities.total,
    consume(time) {
      capacities.spend(time);
      follow();
    },
    limit: (job) =>
      (job !== undefined && job === server.head) || isPassedOn(job)
        ? (capacities.top?.amount ?? NEVER)
        : NEVER,
    elapsed(time, job) {
      if (!isPassedOn(job)) return;
      capacities.spend(time);
      const level = job?.ownBand === Band.normal ? levels[job.task.index] : undefined;
      if (level !== undefined) capacities.add(level, time);
      follow();
    },
    ended({ task, declared, executed }, outcome) {
      const level = levels[task.index];
      if (!keepsGain || level === undefined || outcome !== 'completed') return;
      if (executed >= declared || declared === NEVER) return;
      capacities.add(level, declared - executed);
      server.replenished(declared - executed);
      follow();
    },
  };
}

/** Also keeps the time that hard jobs did not need (Sprunt, Lehoczky and Sha 1988). */
export function extendedPriorityExchange(context: ServerContext): ServerPolicy {
  return priorityExchange(context, true);
}
