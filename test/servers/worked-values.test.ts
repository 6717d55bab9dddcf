import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analysis/analyze.js';
import { modelOf, run } from '../support.js';
import { softFinishes, system, ticksOf, valuesOf } from './support.js';

// prettier-ignore
const A = [[[2, 7], [2, 10], [6, 30]], [[3, 1], [15, 4], [16, 4]]];
// prettier-ignore
const B = [[[2, 7], [4, 14], [4, 30]], [[6, 1], [8, 4], [19, 2]]];
const sized = (policy, more = {}) => ({ policy, budget: 2, period: 9, ...more });
const boundsOf = (document) =>
  analyze(modelOf(document))
    .tasks.slice(0, -1)
    .map(({ responseBound }) => responseBound);

// prettier-ignore
test.each([
  [{ policy: 'background' }, [17, 25, 45], [13, 25, 27]],
  [sized('polling'), [10, 31, 47], [10, 28, 38]],
  [sized('deferrable'), [4, 20, 39], [7, 20, 31]],
  [sized('priority-exchange'), [4, 20, 38], [7, 19, 28]],
  [sized('priority-exchange-extended'), [4, 20, 38], [7, 19, 28]],
  [sized('sporadic-sprunt'), [4, 25, 45], [7, 25, 34]],
  [sized('sporadic-posix'), [4, 26, 46], [7, 25, 34]],
  [sized('sporadic'), [4, 26, 46], [7, 25, 34]],
  [{ policy: 'slack-dynamic' }, [4, 19, 29], [7, 12, 21]],
  [{ policy: 'slack-approximate' }, [4, 19, 29], [7, 12, 27]],
  [{ policy: 'dual-priority' }, [4, 21, 25], [7, 12, 25]],
  [{ policy: 'dual-priority', gain: 'own' }, [4, 19, 25], [7, 12, 24]],
  [sized('tbs'), [4, 25, 33], [7, 13, 27]],
  [sized('cbs'), [5, 25, 33], [7, 25, 27]],
  [sized('cbs-hard'), [5, 26, 46], [7, 25, 34]],
])('finish times under %j', (server, inA, inB) => {
  expect(softFinishes(server, ...A)).toEqual(inA);
  expect(softFinishes(server, ...B)).toEqual(inB);
});

test('response bounds beside each kind of server', () => {
  expect(boundsOf(system({ policy: 'background' }, ...A))).toEqual([2, 4, 14]);
  for (const policy of ['polling', 'priority-exchange', 'sporadic', 'sporadic-sprunt']) {
    expect(boundsOf(system(sized(policy), ...A))).toEqual([2, 6, 26]);
  }
  expect(boundsOf(system(sized('deferrable'), ...A))).toEqual([2, 10, 28]);
  expect(boundsOf(system({ policy: 'slack-dynamic' }, ...A))).toEqual([7, 10, 30]);
});

test('promotion times are the deadlines less the response bounds', () => {
  const { margins } = modelOf(system({ policy: 'dual-priority' }, ...A)).servers[0];
  expect(margins.tasks.map(({ promotion }) => promotion)).toEqual([5, 6, 16]);
});

test('the deadlines of the total bandwidth server', () => {
  const deadlines = valuesOf(run(system(sized('tbs'), ...A)), 'postpone');
  expect(deadlines.map(([, deadline]) => deadline)).toEqual([8, 33, 51]);
});

test('only extended priority exchange profits from hard jobs that take half their WCET', () => {
  const halved = A[0].map(([wcet, period]) => [wcet, period, { execution: wcet / 2 }]);
  expect(softFinishes(sized('priority-exchange'), halved, A[1])).toEqual([4, 30, 47]);
  expect(softFinishes(sized('priority-exchange-extended'), halved, A[1])).toEqual([4, 19, 25]);
});

test.each([
  ['slack-dynamic', [5, 6, 8]],
  ['slack-approximate', [5, 6, 6]],
])('the slack of each level at time 0 under %s', (policy, expected) => {
  // Without a deadline, a task above only interferes.
  const slackOf = (level) => {
    const hard = B[0].slice(0, level + 1).map(([wcet, period], at) => {
      const arrivals = [0, 1, 2, 3, 4].map((job) => job * period);
      const above = { period: undefined, minInterarrival: period, arrivals };
      return [wcet, period, at < level ? above : {}];
    });
    return valuesOf(run(system({ policy }, hard, [[50, 1]])), 'budget')[0];
  };
  expect([0, 1, 2].map(slackOf)).toEqual(expected.map((slack) => [0, slack]));
});

describe('the defects of the POSIX sporadic server (Stanovich et al. 2010)', () => {
  // prettier-ignore
  const premature = (policy) => system(
    { policy, budget: 20, period: 50, priority: 2 },
    [[10, 200, { offset: 41, priority: 3 }], [49, 200, { deadline: 100, priority: 1 }]],
    [[0, 18], [40, 20], [90, 20]],
    { horizon: 200, scheduler: {} },
  );

  test('premature replenishment', () => {
    expect(run(premature('sporadic-posix')).finish).toMatchObject({
      soft: [18, 70, 110],
      t2: [117],
    });
    expect(analyze(modelOf(premature('sporadic-posix'))).schedulable).toBe(false);
    for (const policy of ['sporadic', 'sporadic-sprunt']) {
      expect(run(premature(policy)).finish).toMatchObject({ soft: [18, 70, 118], t2: [99] });
      expect(boundsOf(premature(policy))[1]).toBe(99);
    }
  });

  test.each([
    ['sporadic-posix', [5, 7, 9, 10, 10]],
    ['sporadic', [5, 4, 4, 4, 4]],
  ])('budget amplification under %s', (policy, expected) => {
    const server = { policy, budget: 4, period: 20, enforcementDelay: 1 };
    // prettier-ignore
    const ticks = ticksOf(run(system(server, [], [[0, 2], [10, 1000]], { horizon: 100 })));
    const service = expected.map(
      (_, at) => ticks.slice(20 * at, 20 * at + 20).filter(Boolean).length,
    );
    expect(service).toEqual(expected);
  });
});

// prettier-ignore
describe('Buttazzo, Hard Real-Time Computing Systems', () => {
  test('figure 6.14: the constant bandwidth server', () => {
    const result = run(system({ policy: 'cbs', budget: 3, period: 8 }, [[4, 7]], [[3, 4], [13, 3]]));
    expect(valuesOf(result, 'postpone').map(([, deadline]) => deadline)).toEqual([11, 19, 27]);
    expect(result.finish.soft).toEqual([12, 20]);
    expect(valuesOf(result, 'budget')).toEqual(expect.arrayContaining([[12, 2], [20, 2]]));
  });

  test('figure 6.6: the total bandwidth server', () => {
    const result = run(system({ policy: 'tbs', budget: 1, period: 4 }, [[3, 6], [2, 8]], [[3, 1], [9, 2], [14, 1]]));
    expect(valuesOf(result, 'postpone')).toEqual([[3, 7], [9, 17], [14, 21]]);
    expect(result.finish.soft).toEqual([4, 13, 17]);
  });

  test('figure 5.17: the original sporadic server', () => {
    const result = run(system({ policy: 'sporadic-sprunt', budget: 5, period: 10 }, [[1, 5], [4, 15]], [[4, 2], [8, 2]]));
    expect(result.finish.soft).toEqual([7, 10]);
    expect(valuesOf(result, 'replenish')).toEqual([[14, 2], [18, 2]]);
  });

  test('figure 5.14: priority exchange', () => {
    const server = { policy: 'priority-exchange', budget: 1, period: 5 };
    expect(softFinishes(server, [[4, 10], [8, 20]], [[5, 1], [12, 1]])).toEqual([6, 13]);
  });

  test.each([['sporadic', 1 / 3], ['deferrable', 1 / 4]])(
    'exercises 5.1 and 5.2: the largest %s budget is at least that of the utilization bound',
    (policy, bound) => {
      const document = system({ policy, budget: 'max', period: 48 }, [[12, 72], [24, 84]], [[0, 1]]);
      const { budget } = modelOf(document).servers[0];
      expect(budget).toBeGreaterThanOrEqual(48 * bound);
      const verdict = (size) => analyze(modelOf({ ...document, servers: [{ name: 's', policy, budget: size, period: 48 }] })).schedulable;
      expect([verdict(budget), verdict(budget + 1)]).toEqual([true, false]);
    },
  );
});

// prettier-ignore
describe('what intuition gets wrong', () => {
  test('a deferrable server runs two budgets back to back, which its utilization bound misses', () => {
    const document = system({ policy: 'deferrable', budget: 4, period: 10 }, [[3, 10, { offset: 6 }]], [[6, 8]]);
    expect(valuesOf(run(document), 'miss')[0][0]).toBe(16);
    expect(boundsOf(document)).toEqual([11]);
  });

  test('stealing slack greedily is not optimal', () => {
    const hard = [[1, 3], [1, 4], [1, 6]];
    expect(softFinishes({ policy: 'slack-dynamic' }, hard, [[2, 2]])).toEqual([7]);
    expect(softFinishes({ policy: 'slack-dynamic' }, hard, [[3, 2]])).toEqual([5]);
  });

  test('dual priority can beat exact slack stealing at no overhead', () => {
    const hard = [[1, 3], [2, 4]];
    expect(softFinishes({ policy: 'dual-priority' }, hard, [[0, 2]])).toEqual([5]);
    expect(softFinishes({ policy: 'slack-dynamic' }, hard, [[0, 2]])).toEqual([9]);
  });

  test('propagated gain must not put off the promotions of lower tasks', () => {
    const hard = [[2, 3, { execution: [1, 2, 2, 2] }], [1, 6]];
    const { summary, events } = run(system({ policy: 'dual-priority', gain: 'both' }, hard, [[0, 1000]]));
    expect(summary.totals.missed).toBe(0);
    expect(valuesOf({ events }, 'replenish')[0][1]).toBe(1);
  });

  test('a server that waits for its budget can lose to background service', () => {
    const finish = (server) => softFinishes(server, [[1, 20]], [[0, 6]])[0];
    expect(finish({ policy: 'background' })).toBe(7);
    expect(finish(sized('sporadic'))).toBe(20);
    expect(finish(sized('sporadic', { background: true }))).toBe(7);
  });
});
