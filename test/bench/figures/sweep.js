import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { ROOT, RTOSIM, timeProcess, timeWithPeak } from '../measure.js';

const TABLE_4 = join(ROOT, 'scenarios/papers/npm-bundle-table-4.yaml');
const PROTOCOLS = join(ROOT, 'scenarios/sweeps/protocols.yaml');

/** Tessler and Fisher (2019), table 4: s and s^TPJ by the number of threads. */
const PAPER = {
  overloaded: { 25: 36_565, 50: 49_147, 100: 59_412 },
  savedBySingles: { 25: 9426, 50: 16_912, 100: 25_832 },
};

/** Table 4 of NPM-BUNDLE, and a sweep that simulates. The times are wall times, and need two idle cores. */
export default function sweep({ folder }) {
  const run = (workers, samples) => {
    const out = join(folder, `table-4-${workers}-${samples}`);
    const flags = ['--out', out, '--workers', `${workers}`, '--samples', `${samples}`];
    return { out, ...timeWithPeak(['sweep', TABLE_4, ...flags]) };
  };
  const [quarter, two, one] = [run(2, 250), run(2, 1000), run(1, 1000)];
  const simulated = (workers) => {
    const flags = ['--out', join(folder, `protocols-${workers}`), '--workers', `${workers}`];
    return timeProcess([
      ...RTOSIM,
      'sweep',
      PROTOCOLS,
      ...flags,
      '--samples',
      '120',
      '--set',
      'horizon=20s',
    ]).wall;
  };
  const counts = parse(readFileSync(join(two.out, 'plots/table-4.csv')), { columns: true });
  const gaps = counts.flatMap(({ 'generate.threads.total': threads, measure, total }) => {
    const printed = PAPER[measure]?.[threads];
    return printed === undefined ? [] : 100 * Math.abs(total / printed - 1);
  });
  return [
    { name: 'table 4: 567,000 task sets on 2 workers', value: two.wall, unit: 's', atMost: 60 },
    { name: 'table 4: processor time', value: two.cpu, unit: 's' },
    {
      name: 'table 4: 2 workers against 1',
      value: one.wall / two.wall,
      unit: 'times',
      atLeast: 1.7,
    },
    {
      name: 'simulated protocols: 2 workers against 1',
      value: simulated(1) / simulated(2),
      unit: 'times',
      atLeast: 1.7,
    },
    { name: 'table 4: peak memory', value: two.peak, unit: 'MB' },
    {
      name: 'table 4: peak memory against a quarter of the samples',
      value: two.peak / quarter.peak,
      unit: 'times',
      atMost: 1.2,
    },
    {
      name: 'table 4: largest gap to the paper from 25 threads on',
      value: Math.max(...gaps),
      unit: '%',
      atMost: 10,
    },
  ];
}
