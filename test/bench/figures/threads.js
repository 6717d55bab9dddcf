import seedrandom from 'seedrandom';
import { isSchedulable } from '../../../src/analysis/analyze.js';
import { METHODS, walkDeadlines } from '../../../src/analysis/threads/chunks.js';
import { modelFrom } from '../../../src/input/load.js';
import { Problems } from '../../../src/input/problems.js';
import { sourceOf } from '../../../src/input/source.js';
import { cpuSeconds, medianOf } from '../measure.js';

const THREADS = 25;
const MOST_PER_TASK = 8;
const TENTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((tenth) => tenth / 10);
const SETS_PER_POINT = 1000;

/** TPJ on the 81,000 sets of 25 threads of Tessler and Fisher (2019), §5.1. */
export default function threads() {
  const random = seedrandom.alea('tpj');
  const sets = TENTHS.flatMap((utilization) =>
    TENTHS.flatMap((growth) =>
      Array.from({ length: SETS_PER_POINT }, () => drawSet(utilization, growth, random)),
    ),
  );
  const models = sets.filter((_, at) => at % 10 === 0).map(modelOf);
  return [
    rate('TPJ on sets of 25 threads, from a model', models, (model) =>
      isSchedulable(model, { test: 'tpj' }),
    ),
    rate(
      'TPJ on sets of 25 threads, the algorithm alone',
      sets,
      (set) => !walkDeadlines(set, METHODS.tpj).failure,
    ),
  ];
}

function rate(name, inputs, accepts) {
  const seconds = medianOf(5, () =>
    cpuSeconds(() => {
      const accepted = inputs.filter(accepts).length;
      if (accepted === 0 || accepted === inputs.length) throw new Error('TPJ decided nothing');
    }),
  );
  return { name, value: inputs.length / seconds, unit: 'verdicts/s', atLeast: 50_000 };
}

function modelOf(set) {
  const tasks = set.map(({ period, deadline, costs }, at) => ({
    name: `t${at}`,
    period,
    deadline,
    wcetByThreads: costs,
  }));
  const document = { scheduler: { policy: 'edf', preemption: 'none' }, tasks };
  return modelFrom(sourceOf(document), new Problems()).model;
}

function drawSet(utilization, growth, random) {
  const between = (min, max) => min + Math.floor(random() * (max - min + 1));
  const counts = [];
  for (let left = THREADS; left > 0; left -= counts.at(-1)) {
    counts.push(Math.min(left, between(1, MOST_PER_TASK)));
  }
  let rest = utilization;
  return counts.map((count, task) => {
    const after = counts.length - 1 - task;
    const share = after === 0 ? rest : rest * (1 - random() ** (1 / after));
    rest -= share;
    const period = between(10, 1000);
    const whole = Math.ceil(period * share);
    const factor = 0.1 + random() * (growth - 0.1);
    const costs = Array.from({ length: count }, (_, more) =>
      Math.ceil(whole * ((1 + more * factor) / (1 + (count - 1) * factor))),
    );
    return { period, deadline: between(Math.max(whole, period >> 1), 1000), costs };
  });
}
