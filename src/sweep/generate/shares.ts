import { InputError } from '../../model/errors.js';
import type { Random } from '../../model/random.js';
import { repeat, shuffle, sum } from './draw.js';
import type { Part, Recipe } from './keys.js';

type Bounds = readonly [min: number, max: number];

const MOST_DISCARDED = 100_000;
/** RandFixedSum keeps a table of this number squared. */
export const MOST_FIXED_SUM_TASKS = 2000;

export function methodOf({ method, taskUtilization }: Recipe): Part<'method'> {
  return method ?? (taskUtilization === undefined ? 'uunifast' : 'randfixedsum');
}

/** The utilizations of `count` tasks. */
export function drawShares(random: Random, count: number, total: number, recipe: Recipe): number[] {
  const bounds = recipe.taskUtilization ?? [0, 1];
  switch (methodOf(recipe)) {
    case 'uunifast':
      return uuniFast(random, count, total);
    case 'uunifast-discard':
      return uuniFastDiscard(random, count, total, bounds);
    case 'randfixedsum':
      return randFixedSum(random, count, total, bounds);
    case 'uunifast-drop-last':
      return uuniFast(random, count + 1, total).slice(0, -1);
    case 'scaled-uniform': {
      const weights = repeat(count, () => 1 - random());
      const scale = total / sum(weights);
      return weights.map((weight) => weight * scale);
    }
  }
}

/** Uniform over all shares with this sum (Bini and Buttazzo 2005). */
export function uuniFast(random: Random, count: number, total: number): number[] {
  let rest = total;
  return repeat(count, (at) => {
    const before = rest;
    rest = at === count - 1 ? 0 : rest * random() ** (1 / (count - 1 - at));
    return before - rest;
  });
}

/** Draws again until every share is within the bounds (Davis and Burns 2009). */
function uuniFastDiscard(
  random: Random,
  count: number,
  total: number,
  [min, max]: Bounds,
): number[] {
  for (let attempt = 0; attempt < MOST_DISCARDED; attempt++) {
    const shares = uuniFast(random, count, total);
    if (shares.every((share) => share >= min && share <= max)) return shares;
  }
  throw new InputError('hardly any draw is within taskUtilization; use "method: randfixedsum"');
}

/**
 * Uniform over all shares with this sum and within the bounds, with nothing discarded (Stafford 2006).
 * The slice of the unit cube at a sum is a union of cones from its centre to its faces, and a face is
 * the like slice with one share fixed at 0 or 1. So: pick a cone by its volume, and a depth in it.
 */
function randFixedSum(random: Random, count: number, total: number, [min, max]: Bounds): number[] {
  if (count > MOST_FIXED_SUM_TASKS || !canSum(count, total, [min, max])) {
    throw new InputError(
      `randfixedsum cannot share a utilization of ${total} among ${count} tasks`,
    );
  }
  const whole = (total - count * min) / (max - min);
  if (!(whole > 0 && whole < count)) return repeat(count, () => total / count);
  const volumes = sliceVolumes(count, whole);
  const shares: number[] = [];
  let [ones, base, scale] = [0, 0, 1];
  for (let free = count; free > 1; free--) {
    const rest = whole - ones;
    const faces = volumes[free - 1]!;
    const [toZero, toOne] = [rest * faces[ones]!, (free - rest) * faces[ones + 1]!];
    const fixed = random() * (toZero + toOne) < toZero ? 0 : 1;
    const depth = random() ** (1 / (free - 1));
    base += ((1 - depth) * scale * rest) / free;
    scale *= depth;
    shares.push(base + scale * fixed);
    ones += fixed;
  }
  shares.push(base + scale * (whole - ones));
  return shuffle(random, shares).map((share) => min + share * (max - min));
}

export function canSum(count: number, total: number, [min, max]: Bounds): boolean {
  return count * min <= total + 1e-12 && total <= count * max + 1e-12;
}

/** `[n][k]`: the density of a sum of n uniform draws at `total` − k, up to a factor for each n. */
function sliceVolumes(count: number, total: number): number[][] {
  const width = Math.floor(total) + 2;
  const volumes = [[], repeat(width, (ones): number => (ones === width - 2 ? 1 : 0))];
  for (let free = 2; free < count; free++) {
    const faces = volumes[free - 1]!;
    const row = faces.map((volume, ones) => {
      const rest = total - ones;
      return Math.max(0, rest * volume + (free - rest) * (faces[ones + 1] ?? 0));
    });
    const largest = Math.max(...row) || 1;
    volumes.push(row.map((volume) => volume / largest));
  }
  return volumes;
}
