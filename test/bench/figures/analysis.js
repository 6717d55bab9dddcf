import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isSchedulable } from '../../../src/analysis/analyze.js';
import { modelFrom } from '../../../src/input/load.js';
import { Problems } from '../../../src/input/problems.js';
import { sourceOf } from '../../../src/input/source.js';
import { randomStream } from '../../../src/model/random.js';
import { cpuSeconds, medianOf, RTOSIM, timeProcess } from '../measure.js';

/** Tasks with log-uniform periods, and deadlines from `tightest` of the period up to it. */
function randomTasks(count, utilization, tightest, random) {
  const shares = Array.from({ length: count }, () => -Math.log(1 - random()));
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share, at) => {
    const period = Math.round(1e5 * 100 ** random());
    const wcet = Math.ceil((period * utilization * share) / total);
    const deadline = Math.round(period * (tightest + (1 - tightest) * random()));
    return { name: `t${at}`, wcet, period, deadline };
  });
}

function verdictsPerSecond(policy, random) {
  const models = Array.from({ length: 2000 }, (_, at) => {
    const tasks = randomTasks(10, 0.5 + at / 4000, 0.5, random);
    return modelFrom(sourceOf({ scheduler: { policy }, tasks }), new Problems()).model;
  });
  const pass = () => cpuSeconds(() => models.forEach((model) => isSchedulable(model)));
  return models.length / medianOf(25, pass);
}

export default function analysis({ folder }) {
  const random = randomStream(1, 'analysis');
  const file = join(folder, 'thousand.json');
  writeFileSync(file, JSON.stringify({ tasks: randomTasks(1000, 0.8, 1, random) }));
  const command = [...RTOSIM, 'analyze', file, '--json'];
  const seconds = medianOf(5, () => timeProcess(command).cpu);
  return [
    {
      name: 'analyze, 1,000 tasks under fp, whole process',
      value: seconds,
      unit: 'CPU s',
      atMost: 1,
    },
    ...['fp', 'edf'].map((policy) => ({
      name: `ten-task verdicts under ${policy}`,
      value: verdictsPerSecond(policy, random),
      unit: 'per CPU second',
      atLeast: 20_000,
    })),
  ];
}
