import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../src/input/load.js';
import { Explainer, explainRecorded } from '../../src/trace/explain.js';
import { EXAMPLES, ROOT } from '../support.js';
import { PAIR, view } from './support.js';

const section = (resource, time) => [{ lock: resource }, { compute: time }, { unlock: resource }];
const once = (name, at, priority, work, more = {}) => ({
  name,
  arrivals: [at],
  priority,
  ...(Array.isArray(work) ? { body: work } : { wcet: work }),
  ...more,
});

describe('blocking is told from preemption', () => {
  const tasks = [
    once('top', 3, 4, 1),
    once('high', 2, 3, section('bus', 1)),
    once('middle', 1, 2, 10),
    once('low', 0, 1, section('bus', 5)),
  ];
  const under = (protocol) => view({ locking: { protocol }, tasks }).partsOf;

  test('without a protocol, the inversion names who ran meanwhile', () => {
    expect(under('none')('high')).toEqual({
      work: 1,
      'preemption top': 1,
      'blocking low bus middle': 9,
      'blocking low bus': 4,
    });
  });

  test('an inherited priority blocks the job that it pushes through', () => {
    const partsOf = under('pip');
    expect(partsOf('high')).toEqual({ work: 1, 'preemption top': 1, 'blocking low bus': 4 });
    const pushed = { work: 10, 'preemption top': 1, 'preemption high': 1, 'blocking low bus': 4 };
    expect(partsOf('middle')).toEqual(pushed);
  });

  test.each(['icpp', 'srp', 'npcs'])('%s blocks before the job starts', (protocol) => {
    expect(under(protocol)('middle')).toMatchObject({ work: 10, 'blocking low bus': 4 });
    expect(under(protocol)('high')['blocking low bus']).toBe(3);
  });

  test.each(['fp', 'edf', 'llf'])('a job that cannot be preempted blocks, under %s', (policy) => {
    const { partsOf } = view({
      scheduler: { policy, preemption: 'none' },
      tasks: [
        once('first', 2, 3, 1, { deadline: 5 }),
        once('second', 1, 2, 1, { deadline: 10 }),
        once('long', 0, 1, 4, { deadline: 50 }),
      ],
    });
    expect(partsOf('second')).toEqual({ work: 1, 'preemption first': 1, 'blocking long': 3 });
  });

  test('a more urgent job that came first does not block', () => {
    const both = [once('high', 0, 2, 4), once('low', 1, 1, 1)];
    const { partsOf } = view({ scheduler: { preemption: 'none' }, tasks: both });
    expect(partsOf('low')).toEqual({ work: 1, 'preemption high': 3 });
  });

  test('a demoted job is preempted by those that were below it', () => {
    const demoted = once('greedy', 0, 2, 4, { budget: 1, onOverrun: 'demote' });
    const { partsOf } = view({ tasks: [demoted, once('low', 0, 1, 2)] });
    expect(partsOf('greedy')).toEqual({ work: 4, 'preemption low': 2 });
  });
});

test('a late job is its successor’s backlog', () => {
  expect(view(PAIR).partsOf('slow', 1)).toEqual({
    work: 4,
    'backlog slow': 1,
    'preemption fast': 2,
  });
});

test('release delay, suspension, interrupts and overheads each get their part', () => {
  const body = [{ compute: 4 }, { suspend: 3 }, { compute: 1 }];
  const { partsOf } = view({
    horizon: 20,
    platform: { overheads: { contextSwitch: 1 } },
    interrupts: [{ name: 'uart', arrivals: [4], wcet: 2 }],
    tasks: [once('a', 0, 1, body, { jitter: 2, releaseDelays: [2] })],
  });
  expect(partsOf('a')).toEqual({
    work: 5,
    'release-delay': 2,
    suspension: 3,
    'interrupt uart': 2,
    'overhead context-switch': 2,
  });
});

describe('a served job', () => {
  const served = (server, policy = 'fp') =>
    view({
      scheduler: { policy },
      servers: [{ name: 'soft', ...server }],
      tasks: [
        { name: 'hard', period: 20, offset: 1, wcet: 2, priority: 1 },
        { name: 'a', arrivals: [0], wcet: 3, server: 'soft' },
        { name: 'b', arrivals: [1], wcet: 1, server: 'soft' },
      ],
    }).partsOf;

  test('waits for budget, and behind the jobs that came before it', () => {
    const partsOf = served({ policy: 'deferrable', budget: 2, period: 10, priority: 2 });
    expect(partsOf('a')).toEqual({ work: 3, 'budget soft': 8 });
    expect(partsOf('b')).toEqual({ work: 1, 'backlog a soft': 2, 'budget soft': 8 });
  });

  test('ranks as its server says: in the background, or by the server’s deadline', () => {
    expect(served({ policy: 'background' })('a')).toEqual({ work: 3, 'preemption hard': 2 });
    const partsOf = served({ policy: 'tbs', budget: 1, period: 2 }, 'edf');
    expect(partsOf('hard')).toEqual({ work: 2, 'preemption a': 2, 'preemption b': 1 });
  });
});

test('work that a restart throws away is not the job’s own', () => {
  const tasks = [once('high', 3, 2, section('list', 1)), once('low', 0, 1, section('list', 5))];
  const { partsOf } = view({ locking: { protocol: 'ras' }, tasks });
  expect(partsOf('low')).toEqual({ work: 5, 'lost-work': 3, 'preemption high': 1 });
});

test('the worst job is the latest miss, even one that never ran', () => {
  const tasks = [...PAIR.tasks, { name: 'starved', period: 100, deadline: 20, wcet: 5 }];
  expect(view({ tasks, horizon: 30 }).statistics.worst).toMatchObject({
    task: 2,
    outcome: 'unfinished',
  });
  expect(view({ tasks, horizon: 19 }).statistics.worst).toMatchObject({ task: 1, job: 0, end: 8 });
});

const sum = (parts) => parts.reduce((total, { time }) => total + time, 0);

/** The replay must agree with the kernel's own books, which it never sees. */
function expectAgreement({ header, schedule, statistics, results, records }) {
  for (const { task, tally } of results.tasks) {
    const { released, completed, missed, preemptions, maxResponse, totalResponse } = tally;
    const counts = { released, completed, missed, preemptions, maxResponse, totalResponse };
    expect(statistics.tasks[task.index]).toMatchObject(counts);
  }
  const computedBy = (wanted) =>
    sum(
      header.tasks.map(({ role }, at) => ({
        time: role === wanted ? statistics.tasks[at].computed : 0,
      })),
    );
  expect(computedBy('task')).toBe(results.busy);
  const overheads = [...statistics.overheads, ['interrupt', computedBy('handler')]];
  expect(new Map(overheads.filter(([, time]) => time > 0))).toEqual(results.overheads);
  const life = ({ task, job, arrival, release, outcome, missed }, finish) =>
    [task, job, arrival, release, outcome, !!missed, outcome === 'completed' && finish].join();
  expect(schedule.jobs.map((job) => life(job, job.end)).sort()).toEqual(
    records.map((record) => life(record, record.finish)).sort(),
  );
}

test.each(EXAMPLES)('the events of %s account for all its time', async (file) => {
  const run = view(await loadScenario(join(ROOT, 'scenarios', file), { allowPlugins: true }));
  expectAgreement(run);
  for (const { worst } of run.statistics.tasks.filter(({ worst }) => worst)) {
    expect(sum(explainRecorded(run.schedule, worst))).toBe(worst.end - worst.arrival);
  }
});

const between = (min, max) => fc.integer({ min, max });
const statements = fc.oneof(
  between(1, 3).map((compute) => [{ compute }]),
  between(1, 3).map((suspend) => [{ suspend }]),
  fc.tuple(fc.constantFrom('r', 's'), between(1, 4)).map(([name, time]) => section(name, time)),
  between(1, 2).map((time) => [
    { lock: 'r' },
    { compute: 1 },
    ...section('s', time),
    { unlock: 'r' },
  ]),
);
const task = fc.record({
  period: between(8, 40),
  deadline: between(4, 50),
  offset: between(0, 6),
  jitter: between(0, 3),
  onMiss: fc.constantFrom('continue', 'abort', 'skip-next'),
  body: fc.array(statements, { maxLength: 3 }).map((lists) => [...lists.flat(), { compute: 1 }]),
});
const scenario = fc
  .record({
    horizon: between(1, 100),
    choice: fc.constantFrom(
      ...['none', 'pip', 'pcp', 'icpp', 'npcs', 'srp'].map((protocol) => ['fp', protocol]),
      ...['none', 'pip', 'srp'].map((protocol) => ['edf', protocol]),
    ),
    preemption: fc.constantFrom('full', 'full', 'none'),
    contextSwitch: between(0, 1),
    interrupt: between(7, 120),
    tasks: fc.array(task, { minLength: 1, maxLength: 4 }),
  })
  .map(({ horizon, choice: [policy, protocol], preemption, contextSwitch, interrupt, tasks }) => ({
    horizon,
    scheduler: { policy, preemption },
    locking: { protocol },
    platform: { overheads: { contextSwitch } },
    interrupts: [{ name: 'irq', period: interrupt, offset: 3, wcet: 2 }],
    tasks: tasks.map((each, index) => ({ name: `t${index}`, ...each })),
  }));

test('every job’s parts sum to its response, streamed or recorded', () => {
  const causes = new Set();
  const property = fc.property(scenario, (document) => {
    const run = view(document);
    const { header, schedule } = run;
    expectAgreement(run);
    const explainers = schedule.jobs.map((job) => new Explainer(header, job));
    run.play(...explainers);
    schedule.jobs.forEach((job, at) => {
      const parts = explainers[at].finish();
      const timeOf = (wanted) => sum(parts.filter(({ cause }) => cause === wanted));
      for (const { cause } of parts) causes.add(cause);
      expect(sum(parts)).toBe(job.end - job.arrival);
      expect(explainRecorded(schedule, job)).toEqual(parts);
      if (job.outcome === 'completed') expect(timeOf('work')).toBe(header.tasks[job.task].wcet);
      expect(timeOf('idle')).toBe(0);
      if (header.policy !== 'fp') return;
      const priorityOf = (name) => header.tasks.find((each) => each.name === name).priority;
      for (const { cause, by, running = by } of parts) {
        const own = header.tasks[job.task].priority;
        if (cause === 'preemption') expect(priorityOf(by)).toBeGreaterThan(own);
        if (cause === 'blocking' && running !== by) expect(priorityOf(running)).toBeLessThan(own);
      }
    });
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RTOSIM_RUNS ?? 150) });
  expect(causes.size).toBe(8);
});
