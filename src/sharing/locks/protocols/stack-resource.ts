import type { Job } from '../../../kernel/job.js';
import type { Lock, Protocol, ProtocolContext } from '../port.js';
import { ceilingObstacle } from './priority-ceiling.js';

const OWN_LOCKS = new Set(['srp']);

/**
 * Baker (1991): a job starts only when its preemption level is above the system ceiling. The holder
 * inherits, so that no other job starts in its place.
 *
 * While jobs run in stack order, only the first test can fail. Suspension, round robin and changing
 * urgencies break that order, so it is repeated at every dispatch and lock.
 */
export function stackResource({ locks }: ProtocolContext): Protocol {
  const obstacle = (job: Job): Lock | undefined => ceilingObstacle(locks, job, OWN_LOCKS);
  return { inherits: true, gate: obstacle, obstacle };
}
