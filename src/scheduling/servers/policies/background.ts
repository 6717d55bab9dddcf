import { Band } from '../../../kernel/job.js';
import { NEVER } from '../../../model/time.js';
import type { ServerContext, ServerPolicy } from '../port.js';

/** Runs its jobs when no other is ready. */
export function background({ server }: ServerContext): ServerPolicy {
  server.rank(0, Band.background);
  return { capacity: () => NEVER };
}
