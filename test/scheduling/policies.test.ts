import { describe, expect, test } from 'vitest';
import { buildScenario } from '../../src/index.js';
import { run, scratch } from '../support.js';

const once = (name, arrival, wcet, priority) => ({ name, arrivals: [arrival], wcet, priority });

describe('round robin', () => {
  const scheduler = { withinLevel: 'round-robin', timeSlice: 2 };

  test('takes turns within a level', () => {
    const { finish } = run({
      scheduler,
      tasks: [once('a', 0, 5, 1), once('b', 0, 3, 1), once('c', 2, 2, 1)],
    });
    expect(finish).toEqual({ c: [6], b: [9], a: [10] });
  });

  test('leaves a preempted job the rest of its turn', () => {
    const { finish } = run({
      scheduler,
      tasks: [once('a', 0, 3, 1), once('b', 0, 2, 1), once('top', 1, 1, 2)],
    });
    expect(finish).toEqual({ top: [2], b: [5], a: [6] });
  });

  test('lets a lone job run on, and yield at the end of a later turn', () => {
    const { finish, summary } = run({ scheduler, tasks: [once('a', 0, 9, 1), once('b', 5, 1, 1)] });
    expect(finish).toEqual({ b: [7], a: [10] });
    expect(summary.totals.contextSwitches).toBe(3);
  });
});

test('least laxity first gives one schedule in any unit', () => {
  const tasks = [
    { name: 'a', wcet: 3, period: 8 },
    { name: 'b', wcet: 4, period: 9 },
  ];
  const totals = (unit) => run({ unit, scheduler: { policy: 'llf' }, tasks }).summary.totals;
  expect(totals('ms')).toEqual(totals('ticks'));
});

describe('the layered scheduler on table 1 of Zuberi and Shin', () => {
  const tasks = [4, 5, 6, 7, 8, 20, 30, 50, 100, 130].map((period, index) => ({
    name: `t${index + 1}`,
    period,
    wcet: index < 4 ? 1 : 0.5,
  }));
  const under = (scheduler) => run({ horizon: 1000, scheduler, tasks });

  test('is rate monotonic with no EDF queue, and EDF with all tasks in one', () => {
    expect(Object.values(under({ policy: 'fp' }).worst)).toEqual([
      1, 2, 3, 4, 9.5, 11.5, 12, 18, 19.5, 20,
    ]);
    expect(under({ policy: 'csd', layers: [] }).jobs).toEqual(under({ policy: 'fp' }).jobs);
    expect(under({ policy: 'csd', layers: [10] }).jobs).toEqual(under({ policy: 'edf' }).jobs);
  });

  test('needs the first five tasks in one EDF queue', () => {
    const misses = (layers) => under({ policy: 'csd', layers }).summary.totals.missed > 0;
    expect([[4], [4, 1], [5]].map(misses)).toEqual([true, true, false]);
  });
});

describe('a policy from a module', () => {
  const tasks = [once('long', 0, 5), once('short', 0, 2)];
  const using = async (code) => {
    const policy = scratch({ 'policy.mjs': code })('policy.mjs');
    return run(
      await buildScenario({ horizon: 20, scheduler: { policy }, tasks }, { allowPlugins: true }),
    );
  };

  test('orders the jobs by its key', async () => {
    expect((await using('export default () => ({ key: (job) => job.declared })')).finish).toEqual({
      short: [2],
      long: [7],
    });
  });

  test('may idle on purpose', async () => {
    const code = `export default ({ kernel }) => ({
      key: () => 0,
      start: () => kernel.timer(() => kernel.dispatcher.reschedule()).set(3),
      choose: (best) => (kernel.now < 3 ? undefined : best) })`;
    expect((await using(code)).finish).toEqual({ long: [8], short: [10] });
  });

  test.each([
    ['export default { key() { throw new Error("boom") } }', /policy.mjs: key\(\) threw: boom/],
    ['export default { key: () => "soon" }', /must return a number/],
    ['export default {}', /add key\(\)/],
    [
      'let first; export default { key: () => 0, choose: (best) => (first ??= best) }',
      /"long" that is not ready/,
    ],
  ])('is blamed for %s', async (code, message) => {
    await expect(using(code)).rejects.toThrow(message);
  });
});
