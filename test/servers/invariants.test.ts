import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analysis/analyze.js';
import { stealExactly } from '../reference/slack-stealing.js';
import { modelOf, run } from '../support.js';
import { system, ticksOf, valuesOf } from './support.js';

const between = (min, max) => fc.integer({ min, max });
const RUNS = { seed: 8, numRuns: Number(process.env.RTOSIM_RUNS ?? 30) };
const LONG = { horizon: 150 };

const hardTask = fc
  .tuple(between(1, 4), between(6, 30), between(0, 8), fc.array(between(1, 4), { minLength: 1 }))
  .map(([wcet, period, offset, times]) => [
    wcet,
    period,
    { offset, execution: times.map((time) => Math.min(time, wcet)) },
  ]);
const hardSet = fc
  .array(hardTask, { minLength: 1, maxLength: 4 })
  .filter((hard) => analyze(modelOf(system({ policy: 'background' }, hard, [[0, 1]]))).schedulable);
const softJobs = fc
  .array(fc.tuple(between(0, 90), between(1, 9)), { minLength: 1, maxLength: 12 })
  .map((jobs) => jobs.sort(([a], [b]) => a - b));
const size = fc.record({ budget: between(1, 5), period: between(5, 16) });
const check = (...parts) => fc.assert(fc.property(...parts), RUNS);
const count = (ticks) => ticks.filter((task) => task === 'soft').length;

test('exact slack stealing gives the schedule of a search that looks ahead at every tick', () => {
  check(hardSet, softJobs, (hard, jobs) => {
    const document = system({ policy: 'slack-dynamic' }, hard, jobs, LONG);
    expect(ticksOf(run(document))).toEqual(stealExactly(document));
  });
});

test('no job finishes later under slack stealing or dual priority than in the background', () => {
  const policies = fc.constantFrom('slack-dynamic', 'slack-approximate', 'dual-priority');
  const gain = fc.constantFrom('none', 'own', 'propagated', 'both');
  check(hardSet, softJobs, policies, gain, (hard, jobs, policy, gain) => {
    const { soft } = run(system({ policy, gain }, hard, jobs, LONG)).finish;
    const slow = run(system({ policy: 'background' }, hard, jobs, LONG)).finish.soft;
    slow.forEach((finish, job) => expect(soft[job]).toBeLessThanOrEqual(finish));
  });
});

test('without soft jobs, the hard tasks run as if there were no server', () => {
  const policies = fc.constantFrom(
    ...['polling', 'deferrable', 'priority-exchange-extended', 'sporadic', 'slack-dynamic', 'cbs'],
  );
  check(hardSet, size, policies, (hard, size, policy) => {
    const document = system({ policy, ...size }, hard, [[1000, 1]]);
    const plain = { ...document, servers: [], tasks: document.tasks.slice(0, -1) };
    expect(ticksOf(run(document))).toEqual(ticksOf(run(plain)));
  });
});

test('polling and deferrable servers give at most their budget in each period', () => {
  check(
    hardSet,
    softJobs,
    size,
    fc.constantFrom('polling', 'deferrable'),
    (hard, jobs, size, policy) => {
      const ticks = ticksOf(run(system({ policy, ...size }, hard, jobs, LONG)));
      for (let start = 0; start < ticks.length; start += size.period) {
        expect(count(ticks.slice(start, start + size.period))).toBeLessThanOrEqual(size.budget);
      }
    },
  );
});

test('a sporadic server at the top gives at most its budget in any window, and loses none of it', () => {
  const servers = fc.oneof(
    fc.constant({ policy: 'sporadic-sprunt' }),
    fc
      .constantFrom(1, 2, 99)
      .map((maxReplenishments) => ({ policy: 'sporadic', maxReplenishments })),
  );
  check(softJobs, size, servers, (jobs, size, server) => {
    const ticks = ticksOf(run(system({ ...server, ...size }, [], [...jobs, [90, 1000]], LONG)));
    const windows = ticks.map((_, start) => count(ticks.slice(start, start + size.period)));
    expect(Math.max(...windows)).toBe(size.budget);
    expect(windows.at(-size.period)).toBe(size.budget);
  });
});

test('a total bandwidth server that passes the test meets the deadlines that it gives', () => {
  check(hardSet, softJobs, size, (hard, jobs, size) => {
    const result = run(system({ policy: 'tbs', ...size }, hard, jobs, LONG));
    fc.pre(analyze(result.model).schedulable);
    const deadlines = valuesOf(result, 'postpone');
    result.finish.soft.forEach((finish, job) =>
      expect(finish).toBeLessThanOrEqual(deadlines[job][1]),
    );
  });
});

test('a soft constant bandwidth server never idles with work queued', () => {
  check(hardSet, softJobs, size, (hard, jobs, size) => {
    const result = run(system({ policy: 'cbs', ...size }, hard, jobs, LONG));
    const ticks = ticksOf(result);
    for (const { task, arrival, finish } of result.jobs) {
      if (task === 'soft') expect(ticks.slice(arrival, finish)).not.toContain(undefined);
    }
  });
});

test('the budget in the trace falls exactly while the server’s jobs run', () => {
  const policies = fc.constantFrom(
    'polling',
    'deferrable',
    'sporadic',
    'sporadic-posix',
    'cbs',
    'cbs-hard',
  );
  check(hardSet, softJobs, size, policies, (hard, jobs, size, policy) => {
    const result = run(system({ policy, ...size }, hard, jobs, LONG));
    const ticks = ticksOf(result);
    const corners = valuesOf(result, 'budget');
    expect([corners[0][0], corners.at(-1)[0]]).toEqual([0, LONG.horizon]);
    corners.slice(1).forEach(([to, after], at) => {
      const [from, before] = corners[at];
      if (to === from) return;
      expect(before - after).toBe(count(ticks.slice(from, to)));
      expect([0, to - from]).toContain(before - after);
    });
  });
});
