import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, ROOT, RTOSIM, timeProcess } from '../measure.js';

/** About 12 million jobs. */
const HORIZON = 1e10;
const RUNS = 3;

/** The ten tasks, each holding one of three locks for the middle third of its time, and without. */
export default function locks({ folder }) {
  const [header, ...lines] = readFileSync(join(ROOT, 'test/bench/sets/tasks-10.csv'), 'utf8')
    .trim()
    .split('\n');
  const columns = header.split(',');
  const plain = lines.map((line, index) => {
    const cell = (name) => Number(line.split(',')[columns.indexOf(name)]);
    return { name: `t${index}`, period: cell('period'), wcet: cell('wcet') };
  });
  const locking = plain.map(({ wcet, ...task }, index) => {
    const [third, resource] = [Math.floor(wcet / 3), `r${index % 3}`];
    const section = [{ lock: resource }, { compute: wcet - 2 * third }, { unlock: resource }];
    return { ...task, body: [{ compute: third }, ...section, { compute: third }] };
  });
  const commands = [{ tasks: plain }, { tasks: locking, locking: { protocol: 'pcp' } }].map(
    (scenario, index) => {
      const file = join(folder, `locks-${index}.json`);
      writeFileSync(file, JSON.stringify({ horizon: HORIZON, ...scenario }));
      return [...RTOSIM, 'run', file, '--json'];
    },
  );
  const rounds = Array.from({ length: RUNS }, () => commands.map(timeProcess));
  const { completed, blockings } = JSON.parse(rounds[0][1].stdout).totals;
  if (blockings === 0) throw new Error('the locks are never contended');
  return [
    {
      name: '10 tasks, pcp',
      value: completed / median(rounds.map(([, locked]) => locked.cpu)),
      unit: 'jobs/s',
    },
    {
      name: '10 tasks, pcp: time over that without locks',
      value: median(rounds.map(([free, locked]) => locked.cpu / free.cpu)),
      unit: 'times',
      atMost: 3,
    },
  ];
}
