import { Band, Tie, type Urgency } from '../../../kernel/job.js';
import { layersOfTasks } from '../../../model/layers.js';
import type { Model } from '../../../model/model.js';
import type { Lock, Protocol, ProtocolContext } from '../port.js';

/** The holder runs at the ceiling: POSIX's PRIO_PROTECT, OSEK's resources, Ada's ceiling locking. */
export function immediateCeiling({ model }: ProtocolContext): Protocol {
  const urgencies = new Map<Lock, Urgency>();
  return {
    inherits: true,
    boost(lock) {
      if (!urgencies.has(lock)) urgencies.set(lock, urgencyAt(lock.ceiling, model));
      return urgencies.get(lock);
    },
  };
}

/** Under `csd`, a ceiling within an EDF queue is above all of that queue. */
function urgencyAt(ceiling: number, { scheduler, platform, tasks }: Model): Urgency {
  const tie = Tie.ceiling;
  if (scheduler.policy !== 'csd') return { band: Band.normal, key: 0 - ceiling, tie };
  const sizes = platform.layers as readonly number[];
  const band = layersOfTasks(tasks, sizes)
    .filter((layer, index) => layer >= 0 && tasks[index]!.priority <= ceiling)
    .reduce((a, b) => Math.min(a, b));
  return { band, key: band < sizes.length ? -Infinity : 0 - ceiling, tie };
}
