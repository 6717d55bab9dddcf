import type { Policy } from '../../kernel/ports.js';

/** Liu and Layland (1973). A job with no deadline runs when no other is ready. */
export function earliestDeadlineFirst(): Policy {
  return { key: (job) => job.deadline };
}
