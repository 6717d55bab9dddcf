import type { Protocol, ProtocolContext } from '../locks/port.js';

/**
 * Johnson and Harathi (§4): nobody waits, and a section that commits a change sends every other
 * open section on the object back to its start.
 */
export function interruptibleSections({ locks }: ProtocolContext): Protocol {
  return {
    restarts: true,
    excludes: () => false,
    left({ job, lock, request }, committed) {
      if (!committed || request.readOnly) return;
      for (const other of lock.sections) locks.restart(other, job, lock.resource.costs.restart);
    },
  };
}
