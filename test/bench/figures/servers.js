import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { median, ROOT, RTOSIM, timeProcess } from '../measure.js';

const HORIZON = 6e9;
const RUNS = 3;
const SCHEDULERS = { sporadic: { priorities: 'rm' }, cbs: { policy: 'edf' } };

/** Jobs per CPU second with a server, as a share of those of the ten hard tasks alone. */
export default function servers({ folder }) {
  const table = readFileSync(join(ROOT, 'test/bench/sets/tasks-10.csv'));
  const hard = parse(table, { columns: true, cast: true });
  const speed = (scenario) => {
    const file = join(folder, 'servers.json');
    writeFileSync(file, JSON.stringify({ horizon: HORIZON, ...scenario }));
    const { stdout, cpu } = timeProcess([...RTOSIM, 'run', file, '--json']);
    return JSON.parse(stdout).totals.completed / cpu;
  };
  const loads = {
    'random soft jobs': { arrivals: { poisson: 2000 }, execution: { uniform: [20, 140] } },
    'an endless backlog': { period: 2000, execution: { uniform: [200, 400] } },
  };
  return Object.entries(SCHEDULERS).flatMap(([policy, scheduler]) =>
    Object.entries(loads).map(([load, soft]) => {
      const served = {
        scheduler,
        servers: [{ name: 'server', policy, budget: 250, period: 5000 }],
        tasks: [...hard, { name: 'soft', server: 'server', ...soft }],
      };
      const share = () => speed(served) / speed({ scheduler, tasks: hard });
      const value = median(Array.from({ length: RUNS }, share));
      return { name: `${policy}, ${load}`, value, unit: 'of the speed alone', atLeast: 1 / 3 };
    }),
  );
}
