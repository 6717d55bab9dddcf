import type { Job } from '../../../kernel/job.js';
import { withEarlyBlocking } from '../early-blocking.js';
import { isUnlockOf, stepsAhead } from '../lookahead.js';
import type { Lock, Protocol, ProtocolContext } from '../port.js';
import { ceilingObstacle } from './priority-ceiling.js';

/**
 * The optimal mutex policy of Rajkumar et al., with the three locking conditions as Cheng and Jiang
 * give them (§III.B). With early blocking, it is their sub-optimal mutex preemption protocol.
 */
export function optimalMutex(context: ProtocolContext): Protocol {
  const { locks } = context;

  /** The locks that the job may still ask for before it leaves its outermost section. */
  const ahead = (job: Job, entering?: Lock): Lock[] => {
    const { name } = (locks.sectionsOf(job)[0]?.lock ?? entering!).resource;
    return stepsAhead(job.cursor, (step) => isUnlockOf(step, name)).flatMap((step) =>
      step.kind === 'lock' ? [locks.named(step.resource)] : [],
    );
  };
  /** The ceiling test, which condition 2 waives if the job needs nothing that another holds. */
  const test = (job: Job, needs: () => readonly Lock[]): Lock | undefined => {
    const highest = ceilingObstacle(locks, job);
    if (highest?.ceiling !== locks.priorityOf(job)) return highest;
    return needs().some(({ holder }) => holder !== undefined && holder !== job)
      ? highest
      : undefined;
  };
  const obstacle = (job: Job, lock: Lock): Lock | undefined => {
    const highest = test(job, () => ahead(job, lock));
    if (highest === undefined || lock.ceiling !== locks.priorityOf(job)) return highest;
    // Condition 3.
    return ahead(highest.holder!).includes(lock) ? highest : undefined;
  };
  return withEarlyBlocking(context, { inherits: true, obstacle }, (job, needed) =>
    test(job, () => needed),
  );
}
