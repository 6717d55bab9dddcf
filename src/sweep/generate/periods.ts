import { randomInteger, randomItem, type Random } from '../../model/random.js';
import type { Ticks, Timebase } from '../../model/time.js';
import { drawItem, repeat } from './draw.js';
import type { PeriodLaw, Range } from './keys.js';

export const LAWS = ['uniform', 'logUniform', 'harmonic', 'listed'] as const;

export function rangesOf({ uniform, logUniform, harmonic, listed }: PeriodLaw): Range[] {
  return listed ?? [(uniform ?? logUniform ?? harmonic)!];
}

/** One unit, or the largest power of ten below it of which every bound is a multiple. */
export function defaultGranularity(law: PeriodLaw, { multiple, decimals }: Timebase): Ticks {
  const bounds = rangesOf(law).flatMap(({ min, max }) => [min, max]);
  for (let step = 10 ** decimals / multiple; Number.isInteger(step); step /= 10) {
    if (bounds.every((bound) => bound % step === 0)) return step;
  }
  return 1;
}

export function drawPeriods(random: Random, count: number, law: PeriodLaw): Ticks[] {
  const draw = drawerOf(random, law);
  return repeat(count, () => Math.max(1, Math.round(draw() / law.divisor)));
}

function drawerOf(random: Random, law: PeriodLaw): () => Ticks {
  const { logUniform, harmonic, listed, weights, factors = [2], granularity: step = 1 } = law;
  const uniformIn = ({ min, max }: Range): Ticks =>
    step * randomInteger(random, Math.ceil(min / step), Math.floor(max / step));
  if (listed !== undefined) {
    const items = listed.map((range, at) => ({ range, weight: weights?.[at] ?? 1 }));
    return () => uniformIn(randomItem(random, items).range);
  }
  if (harmonic !== undefined) {
    const chain: Ticks[] = [];
    for (let period = harmonic.min; period <= harmonic.max; period *= drawItem(random, factors)) {
      chain.push(period);
    }
    return () => drawItem(random, chain);
  }
  if (logUniform === undefined) return () => uniformIn(law.uniform!);
  // Emberson, Stafford and Davis 2010: up to one step beyond the largest, and then rounded down.
  const [least, most] = [Math.ceil(logUniform.min / step), Math.floor(logUniform.max / step)];
  return () => step * Math.min(most, Math.floor(least * ((most + 1) / least) ** random()));
}
