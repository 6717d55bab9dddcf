import { isReleasedByTick } from './arrivals.js';
import { PeriodicCurve } from './curves.js';
import { Source } from './source.js';
import { Tier, type System } from './system.js';

/**
 * The kernel's work that runs above everything, whichever task it is for (Holenderski 2008, eq. 8
 * and 10). Each release by a tick is priced as a further one here; see `firstReleases`.
 */
export function kernelSources({ model, loads }: System): Source[] {
  const { tick, overheads } = model.platform;
  const sources = tick ? [new Source('tick', new PeriodicCurve(tick.period), 0, tick.cost)] : [];
  for (const { task, tier, curve, jitter, ready, unready, delay } of loads) {
    if (tier === Tier.handlers) continue;
    if (task === undefined) {
      sources.push(new Source('scheduler', curve, jitter, ready + unready));
      continue;
    }
    // A served task is ready again only once it has run, however often it arrives.
    let cost = overheads.release + (tier === Tier.served ? 0 : ready);
    if (tick !== undefined && isReleasedByTick(task)) {
      cost += tick.nextRelease + (task.arrivals.kind === 'periodic' ? 0 : tick.sporadicArrival);
    }
    sources.push(new Source('release', curve, jitter, cost));
    // An abort takes the job off its queue, and puts its successor on.
    if (task.onMiss === 'abort') sources.push(new Source('abort', curve, delay, unready + ready));
  }
  return sources.filter(({ cost }) => cost > 0);
}
