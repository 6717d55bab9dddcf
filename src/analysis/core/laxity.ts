import type { Model } from '../../model/model.js';
import { leastComputing } from './regions.js';
import { System } from './system.js';

/**
 * LLF meets every deadline that can be met (Mok 1983), provided that it knows each job's time and
 * may decide at every instant that matters. Then this gives the same tasks under EDF.
 */
export function sameTasksUnderEdf(system: System): System | undefined {
  const { model, canBlock, families, isHolistic, loads } = system;
  const { scheduler, platform, tasks } = model;
  if (scheduler.policy !== 'llf' || canBlock || isHolistic || families.length > 0) return undefined;
  if (platform.tick !== undefined || platform.interrupts.length > 0) return undefined;
  const isKnown = tasks.every(
    ({ body, wcet, jitter, deadline = Infinity, period = 0 }, index) =>
      jitter + loads[index]!.delay === 0 &&
      deadline <= period &&
      wcet > 0 &&
      loads[index]!.job.computing === wcet &&
      leastComputing(body) === wcet,
  );
  // The default step divides every time of periodic tasks.
  const seesAll =
    scheduler.timeSlice === undefined
      ? tasks.every(({ arrivals }) => arrivals.kind === 'periodic')
      : scheduler.timeSlice === 1;
  if (!isKnown || !seesAll) return undefined;
  const underEdf: Model = { ...model, scheduler: { ...scheduler, policy: 'edf' } };
  return new System(underEdf);
}
