import { firstHeld, withEarlyBlocking } from '../early-blocking.js';
import type { Protocol, ProtocolContext } from '../port.js';

/** A plain semaphore. With early blocking, it is Cheng and Jiang's preemption protocol (§II). */
export function semaphore(context: ProtocolContext): Protocol {
  return withEarlyBlocking(context, {}, firstHeld);
}
