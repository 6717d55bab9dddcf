import { join } from 'node:path';
import { ROOT, timeWithPeak } from '../measure.js';

const CASES = {
  plain: [],
  'with a trace': ['--trace', '/dev/null'],
  overloaded: ['--set', 'tasks.t0.wcet=1000'],
};

/** Peak memory on the 100-task set, at one horizon and at ten times it. */
export default function memory() {
  const tasks = join(ROOT, 'test/bench/sets/tasks-100.csv');
  const peak = (horizon, flags) =>
    timeWithPeak(['run', tasks, '--json', '--horizon', horizon, ...flags]).peak;
  return Object.entries(CASES).flatMap(([name, flags]) => [
    {
      name: `peak memory, ${name}, 0.9 million jobs`,
      value: peak('5e7', flags),
      unit: 'MB',
      atMost: 150,
    },
    {
      name: `peak memory, ${name}, 9 million jobs`,
      value: peak('5e8', flags),
      unit: 'MB',
      atMost: 150,
    },
  ]);
}
