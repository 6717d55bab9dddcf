import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorsOf, run } from '../support.js';

const job = { name: 'job', wcet: 10, arrivals: [0], priority: 2 };
const withSources = (interrupts, more = {}) =>
  run({ horizon: 60, interrupts, tasks: [job], ...more });

describe('deferred work', () => {
  test.each([
    [{ as: 'softirq' }, 22, [5, 9, 11, 13], 4],
    [{ as: 'thread', priority: 3 }, 22, [5, 9, 11, 13], 4],
    [{ as: 'thread', priority: 1 }, 14, [16, 18, 20, 22], 4],
    [{ as: 'thread', priority: 3, napi: true }, 19, [4, 6, 8, 10], 1],
    [{ as: 'thread', priority: 1, napi: true }, 11, [13, 15, 17, 19], 1],
  ])('%o', (how, jobEnds, packetsEnd, handled) => {
    const { finish, summary } = withSources([
      {
        name: 'net',
        arrivals: [1, 3, 5, 7],
        wcet: 1,
        deferred: { name: 'packet', wcet: 2, ...how },
      },
    ]);
    expect(finish).toMatchObject({ job: [jobEnds], packet: packetsEnd });
    expect(summary.interrupts[0]).toMatchObject({ arrivals: 4, served: 4, handled });
  });

  test('NAPI unmasks the source when the work runs out', () => {
    const deferred = { as: 'softirq', wcet: 2, napi: true };
    expect(
      withSources([{ name: 'net', arrivals: [1, 2, 30], wcet: 1, deferred }]).finish.net,
    ).toEqual([2, 31]);
  });

  test('under the guard, handlers run at once and one epilogue waits for them all', () => {
    const tasks = [
      {
        name: 'job',
        arrivals: [0],
        body: [{ mask: 'deferred', body: [{ compute: 6 }] }, { compute: 1 }],
      },
    ];
    const source = { name: 'io', arrivals: [1, 3], wcet: 1, deferred: { as: 'epilogue', wcet: 2 } };
    const { finish, summary } = withSources([source], { tasks });
    expect(finish).toEqual({ io: [2, 4], 'io-deferred': [10], job: [11] });
    expect(summary.interrupts[0]).toMatchObject({ served: 2, maxLatency: 0 });
  });
});

describe('interrupt sources', () => {
  const pair = [
    { name: 'low', level: 1, arrivals: [1], wcet: 4 },
    { name: 'high', level: 2, arrivals: [2], wcet: 1 },
  ];

  test('nest by level, with no context switch or preemption', () => {
    const { finish, summary } = withSources(pair);
    expect(finish).toEqual({ high: [3], low: [6], job: [15] });
    expect(summary.totals).toMatchObject({
      contextSwitches: 1,
      preemptions: 0,
      overhead: 5,
      busy: 10,
    });
  });

  test('wait for each other without nesting', () => {
    const { finish, summary } = withSources(pair, { platform: { interruptNesting: false } });
    expect(finish).toMatchObject({ low: [5], high: [6] });
    expect(summary.interrupts[1].maxLatency).toBe(3);
  });

  test('are held off up to the level of a mask', () => {
    const tasks = [
      { name: 'job', arrivals: [0], body: [{ mask: 1, body: [{ compute: 5 }] }, { compute: 1 }] },
    ];
    expect(withSources(pair, { tasks }).finish).toEqual({ high: [3], low: [10], job: [11] });
  });

  test('release a task when the handler ends', () => {
    const tasks = [job, { name: 'worker', releasedBy: 'low', wcet: 2, priority: 3 }];
    const { jobs } = withSources([pair[0]], { tasks });
    expect(jobs.find(({ task }) => task === 'worker')).toMatchObject({ arrival: 5, finish: 7 });
  });

  test('are throttled, and the arrivals in between share an interrupt', () => {
    const { finish, summary } = withSources([
      { name: 'net', arrivals: [0, 1, 2, 10, 11], wcet: 1, throttle: 10 },
    ]);
    expect(finish.net).toEqual([1, 11, 21]);
    expect(summary.interrupts[0]).toMatchObject({
      arrivals: 5,
      handled: 3,
      served: 5,
      maxLatency: 9,
    });
  });

  test('drop what their queue cannot hold', () => {
    const deferred = { as: 'thread', priority: 1, wcet: 1 };
    const { summary, events } = withSources([
      { name: 'net', arrivals: [1, 3, 5, 7], wcet: 1, capacity: 2, deferred },
    ]);
    expect(summary.interrupts[0]).toMatchObject({ served: 2, dropped: 2, queued: 0 });
    expect(events.filter(({ event }) => event === 'drop').map(({ time }) => time)).toEqual([5, 7]);
  });

  test('serve or drop every arrival in the end', () => {
    const source = fc.record(
      {
        arrivals: fc
          .array(fc.nat(30), { maxLength: 12 })
          .map((times) => times.sort((a, b) => a - b)),
        wcet: fc.nat(3),
        throttle: fc.integer({ min: 1, max: 8 }),
        capacity: fc.integer({ min: 1, max: 4 }),
        deferred: fc.record({
          as: fc.constantFrom('softirq', 'epilogue', 'thread'),
          napi: fc.boolean(),
          wcet: fc.nat(4),
          priority: fc.nat(3),
        }),
      },
      { requiredKeys: ['arrivals', 'wcet'] },
    );
    const property = fc.property(source, (settings) => {
      const { summary } = withSources([{ name: 'net', ...settings }], { horizon: 400 });
      const { served, dropped } = summary.interrupts[0];
      expect(served + dropped).toBe(settings.arrivals.length);
      expect(summary.totals.busy + summary.totals.overhead + summary.totals.idle).toBe(400);
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test('cannot suspend, nor share a name with a task', () => {
    const errors = errorsOf({
      interrupts: [{ name: 'job', period: 9, body: [{ suspend: 1 }] }],
      tasks: [job],
    });
    expect(errors.map(({ message }) => message).join()).toMatch(
      /already named.*handler cannot give up/,
    );
  });
});
