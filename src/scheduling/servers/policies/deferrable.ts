import type { ServerContext, ServerPolicy } from '../port.js';
import { PeriodicBudget } from './periodic-refill.js';

/** Keeps its budget while it has no work (Lehoczky, Sha and Strosnider 1987). */
export function deferrable(context: ServerContext): ServerPolicy {
  return new PeriodicBudget(context);
}
