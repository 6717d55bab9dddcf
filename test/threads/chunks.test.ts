import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { METHODS, partsOf, walkDeadlines } from '../../src/analysis/threads/chunks.js';
import { isOverloaded } from '../../src/analysis/threads/slack.js';
import { growthFactorOf, tableOfGrowth } from '../../src/model/threads/table.js';
import { hasFeasibleDivision, isFeasible } from '../reference/divisions.js';
import { run } from '../support.js';

const walk = (name, tasks) => walkDeadlines(tasks, METHODS[name]);
const accepts = (name, tasks) => walk(name, tasks).failure === undefined;
const task = (period, deadline, ...costs) => ({ period, deadline, costs });

const concaveTask = fc
  .record({
    period: fc.constantFrom(12, 20, 30, 40, 60, 120),
    share: fc.integer({ min: 4, max: 14 }),
    added: fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 4 }),
  })
  .map(({ period, share, added }) => {
    let cost = 0;
    const costs = added.toSorted((a, b) => b - a).map((more) => (cost += more));
    return task(period, Math.ceil((period * share) / 10), ...costs);
  });
const taskSet = fc.array(concaveTask, { minLength: 2, maxLength: 4 });
const sample = (numRuns) => fc.sample(taskSet, { seed: 6, numRuns });
const withChunks = (tasks, chunks) =>
  tasks.map((one, at) => ({ ...one, cost: one.costs.at(-1), chunk: chunks[at] }));

describe('worked values', () => {
  test('table 1 of the paper', () => {
    const tasks = [task(4, 2, 1), task(3, 3, 1), task(3, 3, 1)];
    expect(walk('np-chunks', tasks)).toMatchObject({ failure: undefined, chunks: [1, 0, 0] });
    expect(walk('bnc', tasks)).toMatchObject({ failure: undefined, chunks: [1, 1, 1] });
  });

  test('a slack of 6 divides five threads into three and two', () => {
    const tasks = [task(10, 10, 4), task(40, 40, 3, 5, 6, 7, 8)];
    expect(partsOf(5, walk('tpj', tasks).sizes[1])).toEqual([3, 2]);
    expect(walk('tpj-single', tasks)).toMatchObject({ failure: undefined, sizes: [1, 1] });
    expect(walk('edf-np-m', tasks).failure).toEqual({ kind: 'chunk', task: 1, chunk: 6 });
  });

  test('a convex task falls into single threads, even where it would fit', () => {
    expect(walk('tpj', [task(100, 100, 2, 5, 9)]).sizes).toEqual([1]);
  });

  test('the first deadline is tested too', () => {
    for (const name of Object.keys(METHODS)) expect(accepts(name, [task(10, 2, 3)])).toBe(false);
  });

  test('a utilization of 1 is told from one just above it', () => {
    const loads = (last) => [
      { period: 3e15, deadline: 3e15, cost: 1e15 },
      { period: 3e15, deadline: 3e15, cost: last },
    ];
    expect([2e15, 2e15 + 1].map((last) => isOverloaded(loads(last)))).toEqual([false, true]);
    expect(accepts('edf-p-m', [task(4, 3, 2), task(6, 6, 3)])).toBe(true);
    expect(accepts('edf-p-m', [task(4, 2, 2), task(6, 5, 3)])).toBe(false);
  });

  test('periods that lie far apart need no walk through every deadline', () => {
    expect(accepts('tpj', [task(10, 9, 2), task(1e15, 1e14, 3, 5, 7, 9)])).toBe(true);
  });

  test('growth factors are exact decimals', () => {
    expect(tableOfGrowth(100, 0.07, 3)).toEqual([100, 107, 114]);
    expect(tableOfGrowth(3, 0.5, 4)).toEqual([3, 5, 6, 8]);
    // nsichneu and expint of the authors’ artifact are the ends of the range in §5.2.
    expect(growthFactorOf([445806, 481762])).toBeCloseTo(0.08, 2);
    expect(growthFactorOf([152136, 612272])).toBeCloseTo(3.02, 2);
  });
});

describe('on random sets with concave costs', () => {
  test('TPJ agrees with a search over all divisions', () => {
    const counts = { divided: 0, refused: 0 };
    for (const tasks of sample(1500)) {
      const { failure, sizes } = walk('tpj', tasks);
      expect(failure === undefined, JSON.stringify(tasks)).toBe(hasFeasibleDivision(tasks));
      if (failure !== undefined) counts.refused++;
      else if (tasks.some(({ costs }, at) => sizes[at] < costs.length)) counts.divided++;
    }
    expect(Math.min(counts.divided, counts.refused)).toBeGreaterThan(40);
  });

  test('TPJ accepts whatever another non-preemptive test does', () => {
    const others = ['edf-np-1', 'edf-np-m', 'tpj-single'];
    const accepted = sample(1500).filter((tasks) => others.some((name) => accepts(name, tasks)));
    expect(accepted.length).toBeGreaterThan(200);
    expect(accepted.filter((tasks) => !accepts('tpj', tasks))).toEqual([]);
  });

  test('the chunks are safe, and BNC’s are the longest and no shorter than NP-CHUNKS’s', () => {
    for (const tasks of sample(600)) {
      const [baruah, bnc] = [walk('np-chunks', tasks), walk('bnc', tasks)];
      const feasible = isFeasible(
        withChunks(
          tasks,
          tasks.map(() => 0),
        ),
      );
      expect([!baruah.failure, !bnc.failure]).toEqual([feasible, feasible]);
      if (!feasible) continue;
      expect(isFeasible(withChunks(tasks, baruah.chunks))).toBe(true);
      expect(isFeasible(withChunks(tasks, bnc.chunks))).toBe(true);
      tasks.forEach(({ costs }, at) => {
        const chunk = bnc.chunks[at];
        expect(chunk).toBeGreaterThanOrEqual(Math.min(costs.at(-1), baruah.chunks[at]));
        if (chunk === costs.at(-1)) return;
        expect(isFeasible(withChunks(tasks, bnc.chunks.with(at, chunk + 1)))).toBe(false);
      });
    }
  });

  test('what TPJ accepts meets its deadlines under sporadic releases', () => {
    const gaps = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 7), { minLength: 12, maxLength: 12 });
    const releases = fc.sample(gaps, { seed: 2, numRuns: 4000 });
    const accepted = sample(700).filter((tasks) => accepts('tpj', tasks));
    expect(accepted.length).toBeGreaterThan(100);
    for (const set of accepted) {
      const { sizes } = walk('tpj', set);
      const tasks = set.flatMap(({ period, deadline, costs }, at) =>
        partsOf(costs.length, sizes[at]).map((threads, part) => {
          let time = -period;
          const arrivals = releases.pop().map((late) => (time += period + late));
          return { name: `t${at}-${part}`, arrivals, deadline, threads, wcetByThreads: costs };
        }),
      );
      const scheduler = { policy: 'edf', preemption: 'none' };
      expect(run({ horizon: 400, scheduler, tasks }).summary.totals.missed).toBe(0);
    }
  });
});

describe('region: bnc', () => {
  test('gives each floating region the slack before the task’s deadline', () => {
    const { model, summary } = run({
      horizon: 400,
      scheduler: { policy: 'edf', preemption: 'floating' },
      tasks: [
        { name: 'a', wcet: 4, period: 10, offset: 1, region: 'bnc' },
        { name: 'b', wcet: 20, period: 40, region: 'bnc' },
      ],
    });
    expect(model.platform.limits.map(({ region }) => region)).toEqual([4, 6]);
    expect(summary.totals.missed).toBe(0);
    expect(summary.tasks[0].maxResponse).toBe(10);
  });
});
