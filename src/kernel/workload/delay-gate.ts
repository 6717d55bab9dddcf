import type { Ticks } from '../../model/time.js';
import type { Job } from '../job.js';
import type { Kernel } from '../kernel.js';
import { TimeQueue } from '../time-queue.js';
import { Phase } from '../timers.js';

/** A release gate that lets each job pass at the time `earliest` gives, but never out of order. */
export function delayGate(
  kernel: Kernel,
  job: Job,
  pass: () => void,
  earliest: () => Ticks,
): () => void {
  const waiting = new TimeQueue();
  const passDue = (): void => {
    while (waiting.length > 0 && waiting.first <= kernel.now) {
      waiting.shift();
      pass();
    }
    if (waiting.length > 0) timer.set(waiting.first);
  };
  const timer = kernel.timers.create(Phase.release, passDue, job.task.index);
  return () => {
    waiting.push(earliest());
    passDue();
  };
}
