import { randomInteger, type Random } from '../../model/random.js';
import type { Ticks } from '../../model/time.js';
import { drawReal, drawWhole, repeat, shuffle, sum } from './draw.js';
import type { Part } from './keys.js';

type Threads = Part<'threads'>;

/** The threads of each task. Without a number of tasks, there are as many as `total` needs. */
export function drawThreadCounts(
  random: Random,
  tasks: number | undefined,
  { perTask, total }: Threads,
): number[] {
  const counts = repeat(tasks ?? 0, () => drawWhole(random, perTask));
  if (total === undefined) return counts;
  let left = total - sum(counts);
  while (tasks === undefined && left > 0) {
    counts.push(Math.min(left, drawWhole(random, perTask)));
    left -= counts.at(-1)!;
  }
  while (left !== 0) {
    const task = randomInteger(random, 0, counts.length - 1);
    const changed = counts[task]! + Math.sign(left);
    if (changed < perTask.min || changed > perTask.max) continue;
    counts[task] = changed;
    left -= Math.sign(left);
  }
  return counts;
}

/** Listed factors are dealt out, so that each is used as often as any other. */
export function drawGrowthFactors(random: Random, tasks: number, threads: Threads): number[] {
  const { growthFactor, growthFactors } = threads;
  if (growthFactors === undefined) return repeat(tasks, () => drawReal(random, growthFactor!));
  const dealt = shuffle(random, [...growthFactors]);
  return shuffle(
    random,
    repeat(tasks, (at) => dealt[at % dealt.length]!),
  );
}

/** c(1) to c(m), from c(m) and the growth factor, rounded up (Tessler and Fisher 2019, eq. 3). */
export function costsByThreads(whole: Ticks, threads: number, growth: number): Ticks[] {
  const full = 1 + (threads - 1) * growth;
  return repeat(threads, (more) => Math.ceil(whole * ((1 + more * growth) / full)));
}
