import { describe, expect, test } from 'vitest';
import { errorsOf, run } from '../support.js';

const periodic = (...pairs) =>
  pairs.map(([wcet, period], index) => ({ name: `t${index + 1}`, wcet, period }));
const reference = periodic([1000, 5000], [2000, 10000], [5000, 30000]);

describe('a tick-driven kernel', () => {
  test('with the Olympus costs gives the responses of a separate model', () => {
    const platform = { preset: 'olympus', tick: { period: 1000 } };
    const { worst, summary } = run({ unit: 'us', horizon: 30000, platform, tasks: reference });
    expect(worst).toEqual({ t1: 1200, t2: 3232, t3: 9416 });
    expect(summary.overheads).toEqual({ tick: 30 * 16, release: 6 * 88 + 4 * 40 });
  });

  test('pays 864 µs for a tick that moves twenty jobs', () => {
    const tasks = periodic(...Array(20).fill([1, 5000]));
    const platform = { preset: 'olympus', tick: { period: 1000 } };
    expect(run({ unit: 'us', horizon: 1000, platform, tasks }).summary.totals.overhead).toBe(864);
  });

  test('lets its own time admit more preemptions, and idling dispatch more still', () => {
    const tasks = periodic([2, 10], [7, 40]);
    const worst = (dispatch) =>
      run({ horizon: 40, platform: { tick: { period: 5, cost: 1, dispatch } }, tasks }).worst.t2;
    expect([worst('immediate'), worst('idling')]).toEqual([14, 19]);
  });

  test('starves a task under idling dispatch when another takes every tick', () => {
    const platform = { tick: { period: 5, cost: 1, dispatch: 'idling' } };
    expect(run({ horizon: 80, platform, tasks: periodic([1, 5], [5, 40]) }).finish.t2).toEqual([]);
  });

  test('releases at the next tick, and counts the response from the arrival', () => {
    const tasks = [{ name: 'a', wcet: 1, arrivals: [3, 10] }];
    const { jobs, summary } = run({
      horizon: 20,
      platform: { tick: { period: 5, sporadicArrival: 1 } },
      tasks,
    });
    expect(jobs.map(({ release, finish }) => [release, finish])).toEqual([
      [5, 6],
      [10, 12],
    ]);
    expect(summary.tasks[0].maxResponse).toBe(3);
  });

  test('is free and invisible when it costs nothing and releases fall on it', () => {
    const ticked = run({ horizon: 60000, platform: { tick: { period: 1000 } }, tasks: reference });
    expect(ticked.jobs).toEqual(run({ horizon: 60000, tasks: reference }).jobs);
  });

  test('is served late under a mask, with the jobs due at its nominal time', () => {
    const tasks = [
      { name: 'due', wcet: 1, arrivals: [4], priority: 3 },
      { name: 'later', wcet: 1, arrivals: [6], priority: 2 },
      {
        name: 'masker',
        arrivals: [0],
        priority: 1,
        body: [{ mask: 'all', body: [{ compute: 7 }] }],
      },
    ];
    const { jobs } = run({ horizon: 20, platform: { tick: { period: 5 } }, tasks });
    expect(jobs.map(({ task, release }) => [task, release])).toEqual([
      ['masker', 0],
      ['due', 7],
      ['later', 10],
    ]);
  });

  test('is refused when it costs its whole period', () => {
    const [error] = errorsOf({ platform: { tick: { period: 5, cost: 5 } }, tasks: reference });
    expect(error.message).toMatch(/whole period/);
  });
});

describe('kernel costs', () => {
  test('a switch out follows the completion, and delays the next job', () => {
    const platform = { overheads: { switchIn: 50, switchOut: 50 } };
    expect(run({ horizon: 30000, platform, tasks: reference.slice(0, 2) }).worst).toEqual({
      t1: 1050,
      t2: 3150,
    });
  });

  test('one scheduler call serves simultaneous releases, and one follows each completion', () => {
    const { summary, finish } = run({
      horizon: 20,
      platform: { overheads: { schedulerCall: 1 } },
      tasks: periodic([2, 20], [3, 20]),
    });
    expect(finish).toEqual({ t1: [3], t2: [7] });
    expect(summary.overheads).toEqual({ scheduler: 3 });
  });

  // Zuberi and Shin's Δt for ten tasks, without their factor of 1.5 for further blocking calls.
  test.each([
    ['edf', ['emeralds'], 15.3],
    ['fp', ['emeralds'], 10.8],
    ['fp', ['emeralds', 'emeralds-heap'], 26.25],
  ])('EMERALDS under %s with %s', (policy, preset, perJob) => {
    const tasks = periodic(...Array(10).fill([10, 10000]));
    const { summary } = run({
      unit: 'us',
      horizon: 10000,
      scheduler: { policy },
      platform: { preset },
      tasks,
    });
    expect(summary.totals.overhead).toBeCloseTo((10 * perJob) / 1.5, 9);
  });

  test('a queue cost can follow the number of ready jobs', () => {
    const queues = { counts: 'ready', byPriority: { unblock: { perTask: 1 } } };
    const { summary } = run({
      horizon: 50,
      platform: { queues },
      tasks: periodic([1, 50], [1, 50], [1, 50]),
    });
    expect(summary.totals.overhead).toBe(1 + 2 + 3);
  });

  test('a scenario overrides one cost of a preset and keeps the others', () => {
    const platform = { preset: 'rt-mach', overheads: { contextSwitch: 1 } };
    const { summary } = run({ unit: 'us', horizon: 5000, platform, tasks: periodic([10, 5000]) });
    expect(summary.overheads).toEqual({ release: 108, scheduler: 144, 'context-switch': 1 });
  });

  test('a preset needs a unit that its costs convert to, and a known name', () => {
    expect(errorsOf({ platform: { preset: 'rt-mach' }, tasks: reference })[0].message).toMatch(
      /set "unit: us"/,
    );
    expect(
      errorsOf({ unit: 'us', platform: { preset: 'rtmach' }, tasks: reference })[0].message,
    ).toMatch(/"rt-mach"/);
  });
});
