import { firstHeld, withEarlyBlocking } from '../early-blocking.js';
import type { Protocol, ProtocolContext } from '../port.js';

/** Sha, Rajkumar and Lehoczky (1990). Under EDF, the holder inherits deadlines. */
export function priorityInheritance(context: ProtocolContext): Protocol {
  return withEarlyBlocking(context, { inherits: true }, firstHeld);
}
