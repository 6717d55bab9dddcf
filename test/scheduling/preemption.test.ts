import { describe, expect, test } from 'vitest';
import { errorsOf, run } from '../support.js';

const once = (name, arrival, wcet, priority, more = {}) => ({
  name,
  arrivals: [arrival],
  wcet,
  priority,
  ...more,
});
const finishes = (scheduler, ...tasks) => run({ horizon: 100, scheduler, tasks }).finish;

describe('limited preemption', () => {
  test('a point costs only when the job is preempted there', () => {
    const low = {
      name: 'low',
      arrivals: [0],
      priority: 1,
      body: [{ loop: 3, body: [{ compute: 4 }, { point: 2 }] }],
    };
    expect(finishes({ preemption: 'points' }, once('high', 5, 1, 2), low)).toEqual({
      high: [9],
      low: [15],
    });
    expect(finishes({ preemption: 'points' }, once('high', 9, 1, 2), low)).toEqual({
      high: [13],
      low: [12],
    });
    expect(finishes({ preemption: 'full' }, once('high', 5, 1, 2), low)).toEqual({
      high: [6],
      low: [13],
    });
  });

  test('a floating region starts with the first request', () => {
    const tasks = [
      once('top', 4, 1, 3),
      once('high', 2, 1, 2),
      once('low', 0, 10, 1, { region: 3 }),
    ];
    expect(finishes({ preemption: 'floating' }, ...tasks)).toEqual({
      top: [6],
      high: [7],
      low: [12],
    });
  });

  test('a threshold holds off some tasks, also while the job is preempted', () => {
    const tasks = [
      once('top', 2, 1, 3),
      once('middle', 1, 1, 2),
      once('low', 0, 5, 1, { threshold: 'middle' }),
    ];
    expect(finishes({ preemption: 'threshold' }, ...tasks)).toEqual({
      top: [3],
      low: [6],
      middle: [7],
    });
  });

  test('a threshold below the priority is refused', () => {
    const [error] = errorsOf({
      scheduler: { preemption: 'threshold' },
      tasks: [once('a', 0, 1, 2, { threshold: 1 })],
    });
    expect(error.message).toMatch(/below the task’s own priority/);
  });

  test('a quantum counts from the dispatch, or lies on a grid', () => {
    const tasks = [once('high', 4, 1, 2), once('low', 3, 9, 1)];
    expect(finishes({ preemption: 'quantum', quantum: 5 }, ...tasks).high).toEqual([9]);
    expect(
      finishes({ preemption: 'quantum', quantum: 5, quantumMode: 'grid' }, ...tasks).high,
    ).toEqual([6]);
  });

  test('a quantum of 5 makes an EDF set miss that meets its deadlines with 3', () => {
    const tasks = [
      { name: 'a', wcet: 2, period: 4 },
      { name: 'b', wcet: 5, period: 12 },
    ];
    const withQuantum = (quantum) =>
      run({ scheduler: { policy: 'edf', preemption: 'quantum', quantum }, tasks });
    expect(withQuantum(5).finish.a[1]).toBe(9);
    expect(withQuantum(3).summary.totals.missed).toBe(0);
  });
});

describe('policing', () => {
  test('keeps releases the minimum apart', () => {
    const tasks = [
      {
        name: 'a',
        wcet: 1,
        arrivals: [0, 3, 4, 30],
        minInterarrival: 10,
        enforceInterarrival: true,
      },
    ];
    const { jobs, summary } = run({ horizon: 50, tasks });
    expect(jobs.map(({ release }) => release)).toEqual([0, 10, 20, 30]);
    expect(summary.policing).toEqual([{ name: 'a', delayed: 2, overruns: 0 }]);
  });

  test.each([
    ['report', { greedy: [3, 18], other: [20] }],
    ['demote', { greedy: [3, 20], other: [15] }],
    ['abort', { greedy: [3], other: [15] }],
  ])('on an overrun: %s', (onOverrun, expected) => {
    const greedy = {
      name: 'greedy',
      arrivals: [0, 10],
      execution: [3, 8],
      budget: 3,
      onOverrun,
      priority: 2,
    };
    const { finish, summary } = run({ horizon: 50, tasks: [greedy, once('other', 10, 2, 1)] });
    expect(finish).toEqual(expected);
    expect(summary.policing[0].overruns).toBe(1);
  });
});
