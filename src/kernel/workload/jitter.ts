import { randomInteger, randomStream } from '../../model/random.js';
import type { Task } from '../../model/task.js';
import type { Ticks } from '../../model/time.js';
import type { Context, Mechanism } from '../ports.js';
import { delayGate } from './delay-gate.js';

/** Delays each release by the job's listed or drawn jitter. */
export function jitter({ kernel, model }: Context): Mechanism[] {
  const releaseGate: Mechanism['releaseGate'] = (job, pass) => {
    if (job.task.jitter === 0) return undefined;
    const nextDelay = delays(job.task, model.seed);
    return delayGate(kernel, job, pass, () => kernel.now + nextDelay());
  };
  return [{ releaseGate }];
}

function delays({ name, jitter, releaseDelays }: Task, seed: number): () => Ticks {
  let count = 0;
  if (releaseDelays !== undefined) return () => releaseDelays[count++ % releaseDelays.length]!;
  const random = randomStream(seed, name, 'jitter');
  return () => randomInteger(random, 0, jitter);
}
