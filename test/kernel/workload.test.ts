import { describe, expect, test } from 'vitest';
import { buildScenario, Simulation } from '../../src/index.js';
import { run } from '../support.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const demands = (jobs) => jobs.map(({ start, finish }) => finish - start);

describe('bodies', () => {
  test('follow loops, branches and calls', () => {
    const functions = { f: { body: [{ loop: 2, body: [{ compute: 3 }] }] } };
    const body = [
      { compute: 1 },
      { branch: [[{ call: 'f' }, { call: 'f' }], []], take: [0, 1, 1] },
    ];
    expect(
      demands(run({ horizon: 200, functions, tasks: [{ name: 'a', period: 50, body }] }).jobs),
    ).toEqual([13, 1, 1, 13]);
  });

  test('draw every loop count in range, about equally often', () => {
    const body = [{ loop: [1, 4], body: [{ compute: 1 }] }];
    const drawn = demands(run({ horizon: 20000, tasks: [{ name: 'a', period: 5, body }] }).jobs);
    for (const count of [1, 2, 3, 4])
      expect(drawn.filter((each) => each === count).length / 4000).toBeCloseTo(0.25, 1);
  });

  test('release the tasks that wait for a signal', () => {
    const tasks = [
      {
        name: 'sensor',
        period: 10,
        priority: 1,
        body: [{ compute: 2 }, { signal: 'ready' }, { compute: 2 }],
      },
      { name: 'filter', releasedBy: 'ready', wcet: 3, priority: 2 },
    ];
    expect(run({ horizon: 20, tasks }).finish).toEqual({ filter: [5, 15], sensor: [7, 17] });
  });
});

describe('random draws', () => {
  test.each([
    [{ uniform: [100, 300] }, 200],
    [{ normal: { mean: 200, deviation: 20 } }, 200],
    [{ normal: { mean: 200, deviation: 100 }, min: 200 }, 200 + 100 * Math.sqrt(2 / Math.PI)],
    [{ exponential: 200 }, 200],
    [{ weibull: { scale: 200, shape: 2 } }, 100 * Math.sqrt(Math.PI)],
    [
      {
        histogram: [
          { value: 100, weight: 3 },
          { from: 400, to: 600, weight: 1 },
        ],
      },
      200,
    ],
  ])('of %j have the mean of their law', (execution, expected) => {
    const { jobs } = run({ horizon: 5e7, tasks: [{ name: 'a', period: 10000, execution }] });
    expect(Math.abs(mean(demands(jobs)) / expected - 1)).toBeLessThan(0.04);
  });

  test('of Poisson arrivals have their rate', () => {
    const { summary } = run({
      horizon: 5e6,
      tasks: [{ name: 'a', wcet: 1, arrivals: { poisson: 1000 } }],
    });
    expect(Math.abs(summary.totals.released / 5000 - 1)).toBeLessThan(0.05);
  });

  test('stay within bcet and wcet', () => {
    const task = { name: 'a', period: 100, bcet: 5, wcet: 9, execution: { exponential: 20 } };
    expect(new Set(demands(run({ horizon: 20000, tasks: [task] }).jobs))).toEqual(
      new Set([5, 6, 7, 8, 9]),
    );
  });

  test('change with the seed, but not with the policy or another task', () => {
    const task = {
      name: 'a',
      arrivals: { uniform: [50, 90] },
      jitter: 9,
      execution: { uniform: [1, 20] },
      priority: 9,
      deadline: 30,
    };
    const other = {
      name: 'b',
      arrivals: { poisson: 40 },
      execution: { uniform: [1, 5] },
      priority: 1,
    };
    const jobsOf = (more) =>
      run({ horizon: 2000, tasks: [task], ...more })
        .jobs.filter((job) => job.task === 'a')
        .map((job) => ({ ...job, task: 0 }));
    expect(jobsOf({ tasks: [other, task], scheduler: { policy: 'edf' } })).toEqual(jobsOf({}));
    expect(jobsOf({ seed: 2 })).not.toEqual(jobsOf({}));
  });
});

test('skip-next drops the job that follows a late one', () => {
  const task = { name: 'a', period: 5, execution: [7, 1, 1], onMiss: 'skip-next' };
  const { jobs, summary } = run({ horizon: 15, tasks: [task] });
  expect(jobs.map(({ outcome }) => outcome)).toEqual(['completed', 'skipped', 'completed']);
  expect(summary.tasks[0]).toMatchObject({ released: 3, missed: 1, skipped: 1 });
});

describe('the default horizon', () => {
  const horizonOf = async (tasks) => new Simulation(await buildScenario({ tasks })).horizon;

  test('is the largest offset plus two hyperperiods', async () => {
    expect(
      await horizonOf([
        { name: 'a', wcet: 1, period: 4, offset: 3 },
        { name: 'b', wcet: 1, period: 6 },
      ]),
    ).toBe(27);
  });

  test('lasts until every listed arrival has finished', async () => {
    const listed = { name: 'late', wcet: 5, arrivals: [100] };
    expect(await horizonOf([listed])).toBe(105);
    expect(await horizonOf([{ name: 'a', wcet: 1, period: 4 }, listed])).toBe(107);
  });

  test('is capped at about a million jobs', async () => {
    const tasks = [99991, 99989, 99971, 99961].map((period) => ({
      name: `${period}`,
      wcet: 1,
      period,
    }));
    const summary = new Simulation(await buildScenario({ tasks })).finish();
    expect(summary.horizonCapped).toBe(true);
    expect(summary.totals.released / 1e6).toBeCloseTo(1, 3);
  });

  test('does not exist when all arrivals are random', async () => {
    await expect(horizonOf([{ name: 'a', wcet: 1, arrivals: { poisson: 9 } }])).rejects.toThrow(
      /add horizon/,
    );
  });
});

test('a simulation can be stepped from instant to instant', async () => {
  const simulation = new Simulation(
    await buildScenario({ horizon: 10, tasks: [{ name: 'a', wcet: 2, period: 5 }] }),
  );
  const instants = [];
  while (simulation.step()) instants.push(simulation.now);
  expect(instants).toEqual([2, 5, 7, 10]);
});

test('decimal times are exact', () => {
  const { summary } = run({
    unit: 'ms',
    horizon: '1s',
    tasks: [{ name: 'a', wcet: 0.1, period: 4.1 }],
  });
  expect(summary).toMatchObject({
    resolution: 0.000001,
    totals: { released: 244, busy: 24.4, idle: 975.6 },
  });
});

test('a job that only needs its dispatch at the deadline meets it, in the trace too', () => {
  const sleeper = { name: 'a', period: 7, priority: 1, body: [{ compute: 3 }, { suspend: 4 }] };
  const missesOf = (...tasks) => {
    const { events, summary } = run({ horizon: 10, tasks });
    return [
      summary.totals.missed,
      events.filter(({ event }) => event === 'miss').map(({ time }) => time),
    ];
  };
  expect(missesOf(sleeper)).toEqual([0, []]);
  expect(missesOf(sleeper, { name: 'b', arrivals: [7], wcet: 1, priority: 2 })).toEqual([1, [7]]);
});
