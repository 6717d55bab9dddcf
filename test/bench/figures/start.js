import { join } from 'node:path';
import { median, ROOT, RTOSIM, timeProcess } from '../measure.js';

/** The wall time of a three-task run, beside that of an empty Node.js. */
export default function start() {
  const run = [...RTOSIM, 'run', join(ROOT, 'scenarios/basics/rate-monotonic.yaml')];
  const rounds = Array.from({ length: 21 }, () =>
    [run, [process.execPath, '-e', '0']].map(timeProcess),
  );
  const [ours, empty] = [0, 1].map((at) => median(rounds.map((round) => round[at].wall)));
  return [
    { name: 'three-task run', value: 1000 * ours, unit: 'ms' },
    { name: 'three-task run over node -e 0', value: ours / empty, unit: 'times', atMost: 4 },
  ];
}
