import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { medianOf, RTOSIM, timeProcess } from '../measure.js';

/** Three tasks that do nothing but use one queue, at a load of about a half. */
function workload(algorithm, stepsPerCall) {
  const body = [{ loop: 10, body: [{ invoke: 'queue.enqueue' }, { invoke: 'queue.dequeue' }] }];
  const tasks = [71, 127, 293].map((period, index) => ({
    name: `t${index}`,
    period: period * stepsPerCall,
    body,
  }));
  return { horizon: 1.6e7, objects: [{ name: 'queue', algorithm, type: 'queue' }], tasks };
}

export default function objects({ folder }) {
  const file = join(folder, 'objects.json');
  const figure = (algorithm, stepsPerCall) => {
    writeFileSync(file, JSON.stringify(workload(algorithm, stepsPerCall)));
    const value = medianOf(3, () => {
      const { stdout, cpu } = timeProcess([...RTOSIM, 'run', file, '--json']);
      return JSON.parse(stdout).totals.objectSteps / cpu / 1e6;
    });
    return { name: `objects: ${algorithm}`, value, unit: 'M steps/CPU s', atLeast: 2 };
  };
  return [
    figure('michael-scott-queue', 6),
    figure('circular-deque', 13),
    figure('herlihy-wait-free', 62),
  ];
}
