import type { Kernel } from '../../kernel/kernel.js';
import type { Mechanism } from '../../kernel/ports.js';
import { NEVER, type Ticks } from '../../model/time.js';
import type { Host } from './host.js';

/** Writes `budget` events at the corners of a server's capacity, which is linear between them. */
export function budgetTrace(kernel: Kernel, host: Host): Mechanism {
  const capacity = (): Ticks => Math.max(0, host.policy.capacity());
  /** Such a policy can change its capacity in any stretch. */
  const isFree = host.policy.elapsed !== undefined;
  let value = NEVER;
  let wasDraining = false;
  let isWritten = true;
  const write = (): void => {
    if (!isWritten && value !== NEVER) kernel.emit('budget', undefined, host.settings.name, value);
    isWritten = true;
  };
  return {
    // This is the one hook that comes before each stretch. It changes nothing but the trace.
    limit(job, overhead) {
      const now = capacity();
      const isDraining = now > 0 && host.paysFor(job, overhead);
      if (now !== value || isDraining !== wasDraining || (isFree && now > 0)) write();
      wasDraining = isDraining;
      if (now !== value) {
        [value, isWritten] = [now, false];
        write();
      }
      return NEVER;
    },
    elapsed() {
      const now = capacity();
      const hasRunOut = now === 0 && value > 0;
      [value, isWritten] = [now, false];
      if (hasRunOut || kernel.now >= kernel.horizon) write();
    },
  };
}
