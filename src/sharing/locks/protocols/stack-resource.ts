import type { Protocol, ProtocolContext } from '../port.js';
import { ceilingObstacle } from './priority-ceiling.js';

const OWN_LOCKS = new Set(['srp']);

/**
 * Baker (1991): a job starts only when its preemption level is above the system ceiling. One that
 * has suspended starts anew. The holder inherits, so that no other job can start in its place.
 */
export function stackResource({ model, locks }: ProtocolContext): Protocol {
  const isOnStack = model.tasks.map(() => false);
  return {
    inherits: true,
    gate: (job) => (isOnStack[job.task.index] ? undefined : ceilingObstacle(locks, job, OWN_LOCKS)),
    decided(job) {
      if (job?.ready) isOnStack[job.task.index] = true;
    },
    readinessChanged: (job) => (isOnStack[job.task.index] = false),
  };
}
