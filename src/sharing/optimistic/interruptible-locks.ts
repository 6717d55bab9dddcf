import { bypassersOf } from '../../model/locking.js';
import type { Protocol, ProtocolContext } from '../locks/port.js';
import { ceilingObstacle } from '../locks/protocols/priority-ceiling.js';
import { interruptibleSections } from './interruptible-sections.js';

/**
 * Johnson and Harathi (§5): users below the cutoff take a semaphore first, and keep it when a user
 * that bypasses it restarts them.
 */
export function interruptibleLock(context: ProtocolContext): Protocol {
  const { tasks, locking } = context.model;
  const bypassers = new Map(locking.resources.map((each) => [each, bypassersOf(each, tasks)]));
  return {
    ...interruptibleSections(context),
    excludes: ({ task }, { resource }) => !bypassers.get(resource)!.includes(task.index),
  };
}

/** The same with PCP on the semaphores (§8). Ceilings count only the users that take them. */
export function interruptibleCeilingLock(context: ProtocolContext): Protocol {
  return {
    ...interruptibleLock(context),
    inherits: true,
    obstacle: (job) => ceilingObstacle(context.locks, job),
  };
}
