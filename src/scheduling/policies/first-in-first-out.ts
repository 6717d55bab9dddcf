import type { Policy } from '../../kernel/ports.js';

/** Jobs run in the order of their releases. */
export function firstInFirstOut(): Policy {
  return { key: (job) => job.release };
}
