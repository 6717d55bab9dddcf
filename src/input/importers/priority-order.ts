import type { Unit } from '../../model/time.js';
import { exponentIn, parseTime } from '../written-time.js';
import type { Fields } from './importer.js';

type Order = 'smaller-first' | 'larger-first';

/**
 * The readings of the priorities under which no task is less urgent than one with a longer
 * deadline. Undefined if the reading makes no difference.
 */
export function agreeingOrders(tasks: readonly Fields[], unit: Unit): Order[] | undefined {
  const ranked = tasks.flatMap(({ priority, deadline, period, minInterarrival }) => {
    const length = lengthOf(deadline ?? period ?? minInterarrival, unit);
    return typeof priority === 'number' && length !== undefined ? [{ priority, length }] : [];
  });
  if (ranked.every(({ priority }) => priority === ranked[0]!.priority)) return undefined;
  const agrees = (sign: number): boolean =>
    ranked
      .toSorted((a, b) => sign * (a.priority - b.priority) || a.length - b.length)
      .every(({ length }, index, sorted) => index === 0 || sorted[index - 1]!.length <= length);
  return (['smaller-first', 'larger-first'] as const).filter((order) =>
    agrees(order === 'smaller-first' ? 1 : -1),
  );
}

function lengthOf(written: unknown, unit: Unit): number | undefined {
  if (typeof written !== 'string') return written as number | undefined;
  const time = parseTime(written);
  return typeof time === 'string'
    ? undefined
    : Number(`${time.digits}e${exponentIn(time, unit) ?? 0}`);
}
