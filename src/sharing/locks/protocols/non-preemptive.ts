import type { Protocol, ProtocolContext } from '../port.js';

/**
 * Non-preemptive sections, Real-Time Mach's kernelized monitor. Only a holder that suspends can be
 * waited for, and it then inherits.
 */
export function nonPreemptive({ locks }: ProtocolContext): Protocol {
  const protocol: Protocol = {
    inherits: true,
    mayPreempt: (job) => !locks.sectionsOf(job).some(({ lock }) => lock.protocol === protocol),
  };
  return protocol;
}
