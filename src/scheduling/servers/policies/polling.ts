import type { ServerContext, ServerPolicy } from '../port.js';
import { outranksServer } from './levels.js';
import { PeriodicBudget } from './periodic-refill.js';

/** A periodic task that gives up its budget when it gets the processor and finds no work. */
export function polling(context: ServerContext): ServerPolicy {
  const { server } = context;
  const { dispatcher } = context.kernel;
  const budget = new PeriodicBudget(context, () => dispatcher.reschedule());
  return {
    capacity: () => budget.left,
    consume: (time) => budget.consume(time),
    decided(job) {
      if (budget.left <= 0 || server.busy || dispatcher.deferred) return;
      if (job === undefined || !outranksServer(job, server.key)) budget.left = 0;
    },
  };
}
