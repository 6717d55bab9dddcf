import type { Task } from './task.js';

/**
 * Each task's queue under `csd`, by task index, given the sizes of the EDF queues. Queue 0 is the
 * most urgent, and queue `sizes.length` is the fixed-priority one. Handlers get -1.
 */
export function layersOfTasks(tasks: readonly Task[], sizes: readonly number[]): number[] {
  const layers = tasks.map(({ role }) => (role === 'task' ? sizes.length : -1));
  const ranked = tasks
    .filter(({ role }) => role === 'task')
    .sort((a, b) => b.priority - a.priority);
  const places = sizes.flatMap((size, layer) => Array<number>(size).fill(layer));
  ranked.slice(0, places.length).forEach((task, rank) => (layers[task.index] = places[rank]!));
  return layers;
}
