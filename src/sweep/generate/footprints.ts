import type { TaskSettings } from '../../input/keys/scenario.js';
import { randomInteger, type Random } from '../../model/random.js';
import { drawReal } from './draw.js';
import type { Part } from './keys.js';
import { uuniFast } from './shares.js';

type Footprint = NonNullable<TaskSettings['blocks']>;

/**
 * After Altmeyer, Davis and Maiza (2012): UUniFast shares out the cache utilization, each task takes
 * consecutive sets from a random one on, and some consecutive ones of those are useful.
 */
export function drawFootprints(
  random: Random,
  tasks: number,
  given: Part<'footprints'>,
): Footprint[] {
  const { sets, utilization, reuse } = given;
  const run = (start: number, length: number): [number, number][] => {
    const [from, to] = [start % sets, (start % sets) + length];
    if (length === 0) return [];
    if (to <= sets) return [[from, to]];
    return [
      [from, sets],
      [0, to - sets],
    ];
  };
  return uuniFast(random, tasks, utilization).map((share) => {
    const size = Math.max(1, Math.round(share * sets));
    const evicting = Math.min(size, sets);
    const useful = Math.min(evicting, Math.round(size * drawReal(random, reuse)));
    const start = randomInteger(random, 0, sets - 1);
    const usefulStart = start + randomInteger(random, 0, evicting - useful);
    return { useful: run(usefulStart, useful), evicting: run(start, evicting) };
  });
}
