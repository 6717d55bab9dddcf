import type { Ticks } from '../../../model/time.js';
import type { ServerContext, ServerPolicy } from '../port.js';
import { Returns } from './returns.js';

/**
 * POSIX's SCHED_SPORADIC, with the defects that Stanovich et al. (2010) found: budget that arrives
 * during an activation comes back too early, and an overrun is forgiven and yet replenished.
 */
export function posixSporadic(context: ServerContext): ServerPolicy {
  const { kernel, settings, server } = context;
  let left = settings.budget;
  let activation = 0;
  let used = 0;

  const returns = new Returns(context, ({ amount }) => {
    const wasFull = returns.count + 1 >= settings.maxReplenishments;
    if (used === 0 && (left <= 0 || wasFull)) activation = kernel.now;
    left = Math.min(settings.budget, left + amount);
    server.replenished(amount);
  });
  const capacity = (): Ticks => (returns.count < settings.maxReplenishments ? left : 0);
  const deactivate = (): void => {
    if (used > 0) returns.add(activation + settings.period, used);
    left = Math.max(0, left);
    used = 0;
  };

  return {
    capacity,
    consume(time) {
      left -= time;
      used += time;
    },
    woke: () => (activation = kernel.now),
    exhausted: deactivate,
    idled: deactivate,
  };
}
