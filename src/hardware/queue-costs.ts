import type { Kernel } from '../kernel/kernel.js';
import type { Mechanism } from '../kernel/ports.js';
import { layersOfTasks } from '../model/layers.js';
import { costAtLength, type QueueModel } from '../model/platform.js';

/** Each block and unblock pays for its queue and for a selection (Zuberi and Shin 2001, §5.1). */
export function queueCosts(
  kernel: Kernel,
  { byDeadline, byPriority, perQueue, counts }: QueueModel,
): Mechanism {
  const { tasks, scheduler, platform } = kernel.model;
  const sizes = platform.layers as readonly number[];
  const layers = layersOfTasks(tasks, sizes);
  const lastIsByPriority = scheduler.policy === 'fp' || scheduler.policy === 'csd';
  const queues = [...sizes.map(() => byDeadline), lastIsByPriority ? byPriority : byDeadline].map(
    (costs, layer) => ({ costs, ready: 0, all: layers.filter((each) => each === layer).length }),
  );

  return {
    readinessChanged(job) {
      if (job.isHandler) return;
      const queue = queues[layers[job.task.index]!]!;
      // The job counts towards the length of the queue that it enters or leaves.
      if (job.ready) queue.ready++;
      const move = costAtLength(job.ready ? queue.costs.unblock : queue.costs.block, queue[counts]);
      if (!job.ready) queue.ready--;
      let looked = 1;
      while (looked < queues.length && queues[looked - 1]!.ready === 0) looked++;
      const chosen = queues[looked - 1]!;
      const select = costAtLength(chosen.costs.select, chosen[counts]) + looked * perQueue;
      kernel.charge('scheduler', move + select, job);
    },
  };
}
