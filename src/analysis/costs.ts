import type { Ticks } from '../model/time.js';

/** A copy of a record of times with each one scaled. */
export function scaledCosts<Costs extends object>(
  costs: Costs,
  scale: (time: Ticks) => Ticks,
): Costs {
  return Object.fromEntries(
    Object.entries(costs).map(([key, time]) => [key, scale(time)]),
  ) as Costs;
}
