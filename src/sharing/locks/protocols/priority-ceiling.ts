import type { Job } from '../../../kernel/job.js';
import { withEarlyBlocking } from '../early-blocking.js';
import type { Lock, Locks, Protocol, ProtocolContext } from '../port.js';

/** The protocols whose locks make up one system ceiling. */
const CEILING_TESTED: ReadonlySet<string> = new Set(['pcp', 'omp', 'interruptible-pcp']);

/** Of the locks that other jobs hold, the first with the highest ceiling, unless `job` is above. */
export function ceilingObstacle(
  locks: Locks,
  job: Job,
  protocols = CEILING_TESTED,
): Lock | undefined {
  let highest: Lock | undefined;
  for (const lock of locks.held) {
    if (lock.holder === job || lock.ceiling < locks.priorityOf(job)) continue;
    if (highest !== undefined && lock.ceiling <= highest.ceiling) continue;
    if (protocols.has(lock.resource.protocol)) highest = lock;
  }
  return highest;
}

/** Sha, Rajkumar and Lehoczky (1990). With early blocking, it is Cheng and Jiang's PCPP (§III.A). */
export function priorityCeiling(context: ProtocolContext): Protocol {
  const obstacle = (job: Job): Lock | undefined => ceilingObstacle(context.locks, job);
  return withEarlyBlocking(context, { inherits: true, obstacle }, obstacle);
}
