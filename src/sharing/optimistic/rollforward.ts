import type { Protocol, ProtocolContext } from '../locks/port.js';
import { uninterrupted } from './masking.js';

/**
 * Mosberger, Druschel and Peterson (1994): an interrupt or a preemption that lands in a sequence
 * first runs it to its end. Only then does the sequence cost more than its entry.
 */
export function rollforward(context: ProtocolContext): Protocol {
  const { kernel } = context;
  return uninterrupted(context, ({ job, lock: { resource } }) => {
    kernel.emit('rollforward', job, resource.name);
    kernel.charge('rollforward', resource.costs.rollforward, job, resource.name);
  });
}
