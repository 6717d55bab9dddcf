import { accessesOf } from '../../model/accesses.js';
import { ADDRESS_LIMIT, type BlockSets, type CacheModel } from '../../model/caches.js';
import type { Path } from '../../model/errors.js';
import { statementsOf } from '../../model/program.js';
import type { Problems } from '../problems.js';
import type { MechanismContext } from './context.js';

type Caches = Pick<CacheModel, 'instruction' | 'data'>;
type Written = readonly (number | readonly number[])[];

/** Gives each block that a task lists a line of its own, in the set that it names. */
export function buildBlockSets(context: MechanismContext, caches: Caches): Map<number, BlockSets> {
  const { settings, problems, core } = context;
  const built = new Map<number, BlockSets>();
  /** How many lines each set has given out. */
  const taken = new Map<number, number>();
  settings.tasks.forEach(({ blocks }, index) => {
    if (blocks === undefined) return;
    const path = ['tasks', index, 'blocks'];
    const { cache = caches.instruction || !caches.data ? 'instruction' : 'data' } = blocks;
    const geometry = caches[cache];
    if (geometry === undefined) {
      return problems.notice(path, `blocks are not used without platform.${cache}Cache`);
    }
    if (statementsOf(core.tasks[index]!.body).some((statement) => accessesOf(statement, caches))) {
      problems.error(path, 'its body already says what it touches; remove blocks, or the accesses');
    }
    const { sets, ways } = geometry;
    const linesIn = (set: number, count: number): number[] => {
      const first = taken.get(set) ?? 0;
      const row = Math.ceil(ADDRESS_LIMIT / sets) + first;
      taken.set(set, first + count);
      return Array.from({ length: count }, (_, offset) => (row + offset) * sets + set);
    };
    const useful = countBySet(blocks.useful, sets, [...path, 'useful'], problems);
    const evicting = countBySet(blocks.evicting, sets, [...path, 'evicting'], problems);
    const crowded = [...useful].find(([, count]) => count > ways);
    if (crowded !== undefined) {
      problems.error(
        [...path, 'useful'],
        `set ${crowded[0]} is listed ${crowded[1]} times, but can hold only ${ways}; list it less often`,
      );
    }
    const otherCount = (set: number, count: number): number =>
      Math.max(0, count - (useful.get(set) ?? 0));
    built.set(index, {
      cache,
      useful: [...useful].flatMap(([set, count]) => linesIn(set, count)),
      other: [...evicting].flatMap(([set, count]) => linesIn(set, otherCount(set, count))),
    });
  });
  return built;
}

function countBySet(
  written: Written,
  sets: number,
  path: Path,
  problems: Problems,
): Map<number, number> {
  const counts = new Map<number, number>();
  written.forEach((item, position) => {
    const [from = 0, to = 0] = typeof item === 'number' ? [item, item + 1] : item;
    if (from >= to) {
      problems.error(
        [...path, position],
        'a range is the sets [from, to), so from must be below to',
      );
    } else if (to > sets) {
      problems.error([...path, position], `this cache has the sets 0 to ${sets - 1}`);
    } else {
      for (let set = from; set < to; set++) counts.set(set, (counts.get(set) ?? 0) + 1);
    }
  });
  return counts;
}
