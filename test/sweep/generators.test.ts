import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomStream } from '../../src/model/random.js';
import { drawShares } from '../../src/sweep/generate/shares.js';
import { mean, setsOf, shareOf, sum } from './support.js';

const draws = (count, total, recipe, samples = 4000) => {
  const random = randomStream(1, JSON.stringify(recipe));
  return Array.from({ length: samples }, () => drawShares(random, count, total, recipe));
};
const tasksOf = (sets) => sets.flatMap(({ tasks }) => tasks);
const utilizationOf = ({ tasks }) => sum(tasks.map(({ wcet, period }) => wcet / period));
const computing = ({ body }) => sum(body.map(({ compute = 0 }) => compute));

/** Kolmogorov and Smirnov's distance between two samples of one size. */
function distance(a, b) {
  const steps = [...a.map((value) => [value, 1]), ...b.map((value) => [value, -1])];
  let [gap, widest] = [0, 0];
  for (const [, step] of steps.sort(([x], [y]) => x - y))
    widest = Math.max(widest, Math.abs((gap += step)));
  return widest / a.length;
}

describe('utilizations', () => {
  test('UUniFast gives every task the law of a uniform point on the simplex', () => {
    const sets = draws(5, 0.8, {});
    for (const task of [0, 2, 4]) {
      for (const x of [0.05, 0.2, 0.4]) {
        const expected = (1 - x / 0.8) ** 4;
        expect(Math.abs(shareOf(sets, (set) => set[task] > x) - expected)).toBeLessThan(0.03);
      }
    }
  });

  test.each([
    [4, 2.3, [0, 1]],
    [3, 2, [0, 1]],
    [6, 0.9, [0.03, 0.3]],
    [2, 0.7, [0.1, 0.5]],
  ])('RandFixedSum has the law of discarding: %d tasks, %d', (count, total, taskUtilization) => {
    const [direct, slow] = ['randfixedsum', 'uunifast-discard'].map((method) =>
      draws(count, total, { method, taskUtilization }),
    );
    for (const view of [(set) => set[0], (set) => Math.max(...set), (set) => Math.min(...set)]) {
      expect(distance(direct.map(view), slow.map(view))).toBeLessThan(0.044);
    }
  });

  test('RandFixedSum keeps its sum and bounds, where discarding would never end', () => {
    const fill = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 0.5, 1));
    const property = fc.property(fc.integer({ min: 1, max: 300 }), fill, (count, share) => {
      const total = count * (0.1 + 0.4 * share);
      const [set] = draws(count, total, { taskUtilization: [0.1, 0.5] }, 1);
      expect(sum(set)).toBeCloseTo(total, 8);
      expect(Math.min(...set)).toBeGreaterThan(0.1 - 1e-9);
      expect(Math.max(...set)).toBeLessThan(0.5 + 1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('dropping the last share leaves n/(n + 1) of the utilization', () => {
    expect(mean(draws(3, 0.8, { method: 'uunifast-drop-last' }).map(sum))).toBeCloseTo(0.6, 2);
  });

  test('rounding stays within a tick of the longest period below the target, or goes as told', async () => {
    const generate = {
      tasks: 4,
      utilization: 0.9,
      taskUtilization: [0.1, 1],
      periods: { uniform: [20, 200] },
    };
    for (const set of await setsOf(generate, 100)) {
      expect(utilizationOf(set)).toBeLessThan(0.9 + 1e-9);
      expect(utilizationOf(set)).toBeGreaterThan(0.9 - 1 / set.tasks.at(-1).period);
    }
    const up = await setsOf({ ...generate, rounding: 'up' }, 50);
    expect(Math.min(...up.map(utilizationOf))).toBeGreaterThan(0.9);
  });
});

describe('periods and deadlines', () => {
  const periodsOf = async (periods, scenario = {}) =>
    tasksOf(await setsOf({ tasks: 50, periods }, 100, scenario)).map(({ period }) => period);

  test('log-uniform periods fill each decade alike, in whole units', async () => {
    const periods = await periodsOf({ logUniform: ['10ms', '1s'] }, { unit: 'ms' });
    expect(shareOf(periods, (period) => period < 100)).toBeCloseTo(0.5, 1);
    expect(
      periods.every((period) => Number.isInteger(period) && period >= 10 && period <= 1000),
    ).toBe(true);
  });

  test('uniform periods reach both ends, on their granularity', async () => {
    const periods = await periodsOf({ uniform: [100, 400], granularity: 100 });
    expect([...new Set(periods)].sort()).toEqual([100, 200, 300, 400]);
  });

  test('automotive periods come in their shares', async () => {
    const periods = await periodsOf('automotive', { unit: 'ms' });
    const shares = { 1: 3, 2: 2, 5: 2, 10: 25, 20: 25, 50: 3, 100: 20, 200: 1, 1000: 4 };
    for (const [period, share] of Object.entries(shares)) {
      expect(Math.abs(shareOf(periods, (each) => each === +period) - share / 85)).toBeLessThan(
        0.02,
      );
    }
  });

  test('harmonic periods divide each other', async () => {
    const sets = await setsOf({ periods: { harmonic: [100, 50_000], factors: [2, 3, 5] } }, 50);
    for (const { tasks } of sets) {
      expect(tasks.slice(1).map(({ period }, at) => period % tasks[at].period)).toEqual(
        Array(9).fill(0),
      );
    }
    expect(new Set(tasksOf(sets).map(({ period }) => period)).size).toBeGreaterThan(20);
  });

  test('constrained deadlines are uniform from the WCET to the period', async () => {
    const tasks = tasksOf(await setsOf({ deadlines: 'constrained' }, 200));
    const places = tasks.map(({ wcet, deadline, period }) => (deadline - wcet) / (period - wcet));
    expect(places.every((place) => place >= 0 && place <= 1)).toBe(true);
    expect(mean(places)).toBeCloseTo(0.5, 1);
  });
});

describe('what tasks do', () => {
  test('sections and blocks keep the utilization, nest in one order and respect ceilings', async () => {
    const sections = { resources: 4, perTask: [1, 3], nesting: 0.5, ceilings: 'random' };
    let nested = 0;
    for (const { tasks, resources = [] } of await setsOf(
      { sections, blocks: { perTask: 3, cost: 7 } },
      40,
    )) {
      expect(sum(tasks.map((task) => computing(task) / task.period))).toBeCloseTo(0.7, 3);
      tasks.forEach((task, at) => {
        const held = [];
        for (const { lock, unlock, point } of task.body) {
          if (point !== undefined) expect([point, held]).toEqual([7, []]);
          if (unlock) expect(held.pop()).toBe(unlock);
          if (!lock) continue;
          expect(held.every((outer) => outer < lock)).toBe(true);
          nested += held.push(lock) - 1;
          const { ceiling } = resources.find(({ name }) => name === lock);
          expect(Number(ceiling.slice(1))).toBeLessThanOrEqual(at + 1);
        }
      });
    }
    expect(nested).toBeGreaterThan(20);
  });

  test('with times for blocks, periods follow, and a walk with no deviation turns at its bounds', async () => {
    const blocks = {
      perTask: 9,
      time: { uniform: [900, 1100] },
      cost: [10, 40],
      walk: { drift: 20, deviation: 0 },
    };
    const [{ tasks }] = await setsOf({ tasks: 3, blocks }, 1);
    expect(sum(tasks.map((task) => computing(task) / task.period))).toBeCloseTo(0.7, 3);
    expect(tasks[0].body.flatMap(({ point }) => point ?? [])).toEqual([
      30, 50, 30, 10, 0, 20, 40, 60,
    ]);
  });

  test.each([[{}], [{ tasks: 6 }]])(
    'threads come to their total, and cost as eq. 3 says: %j',
    async (tasks) => {
      const threads = { total: 25, perTask: [1, 8], growthFactor: 0.25 };
      for (const set of await setsOf({ ...tasks, threads }, 30)) {
        const tables = set.tasks.map(({ wcetByThreads }) => wcetByThreads);
        expect(sum(tables.map(({ length }) => length))).toBe(25);
        expect(Math.max(...tables.map(({ length }) => length))).toBeLessThanOrEqual(8);
        for (const table of tables) {
          const one = table.at(-1) / (1 + (table.length - 1) / 4);
          table.forEach((cost, more) =>
            expect(Math.abs(cost - one * (1 + more / 4) - 0.5)).toBeLessThan(0.501),
          );
        }
      }
    },
  );

  test('footprints have the cache utilization, and useful sets lie within them', async () => {
    const setsIn = (runs) =>
      runs.flatMap(([from, to]) => Array.from({ length: to - from }, (_, at) => from + at));
    const scenario = { unit: 'us', platform: { instructionCache: { sets: 200, reload: 1 } } };
    for (const { tasks } of await setsOf(
      { tasks: 4, footprints: { sets: 200, utilization: 1 } },
      20,
      scenario,
    )) {
      expect(
        Math.abs(sum(tasks.map(({ blocks }) => setsIn(blocks.evicting).length)) - 200),
      ).toBeLessThan(4);
      for (const { blocks } of tasks)
        expect(setsIn(blocks.evicting)).toEqual(expect.arrayContaining(setsIn(blocks.useful)));
    }
  });
});
