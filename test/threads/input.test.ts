import { expect, test } from 'vitest';
import { buildScenario } from '../../src/input/load.js';
import { errorsOf, modelOf } from '../support.js';

const document = (task, scheduler = {}, more = {}) => ({
  scheduler,
  ...more,
  tasks: [{ name: 't', period: 100, ...task }],
});
const bundlep = { threads: 'bundlep' };
const step = { compute: 1 };

test.each([
  [document({ threads: 3, wcetByThreads: [3, 5] }), /stops at 2 of 3/],
  [document({ wcetByThreads: [3, 5, 4] }), /3 threads cannot cost less than 2/],
  [document({ wcetByThreads: [3], wcet: 3 }), /remove it, or wcet/],
  [document({ threads: 2, growthFactor: 0.5 }), /add wcet/],
  [document({ threads: 2, growthFactor: 0.5, body: [step] }), /remove it, or body/],
  [document({ threads: 2, wcet: 1 }, { threads: 'bundlp' }), /did you mean "bundle/],
  [
    document({ threads: 2, body: [step, { suspend: 1 }] }, bundlep),
    /this suspend acts on the whole job/,
  ],
  [document({ threads: 2, body: [{ mask: 'all', body: [step] }] }, bundlep), /this mask acts/],
  [
    document({ threads: 2, body: [step, { point: 1 }] }, { ...bundlep, preemption: 'points' }),
    /between preemption points/,
  ],
  [
    document({ threads: 2, body: [{ call: 'f' }] }, bundlep, {
      platform: { stackCache: { size: 2, spill: 1, fill: 1 } },
      functions: { f: { frame: 1, body: [step] } },
    }),
    /one stack/,
  ],
  [document({ wcet: 1, region: 'bnc' }, { preemption: 'floating' }), /"policy: edf" only/],
])('refuses case %#', (given, message) => {
  expect(errorsOf(given).map((error) => error.message)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [document({ wcetByThreads: [2, 5, 9] }), /convex/],
  [document({ threads: 4, wcet: 3, growthFactor: 0.5 }), /not concave/],
  [document({ wcet: 3, growthFactor: 0.5 }), /growthFactor is not used/],
  [document({ wcetByThreads: [3, 5] }, bundlep), /threads is not used/],
  [document({ threads: 2, wcet: 1 }, { threadSlice: 1 }), /threadSlice is not used/],
  [document({ threads: 2, wcet: 1 }, bundlep), /each body is one region/],
])('remarks on case %#', async (given, message) => {
  const { notices } = await buildScenario(given);
  expect(notices.map((notice) => notice.message)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ threads: 2, wcetByThreads: [3, 5, 6] }, 5],
  [{ threads: 3, wcet: 10, growthFactor: 0.1 }, 12],
  [{ threads: 3, wcet: 10 }, 30],
  [{ threads: 3, body: [{ loop: [1, 4], body: [step] }] }, 12],
])('%j declares %i for a job', (task, wcet) => {
  expect(modelOf(document(task)).tasks[0].wcet).toBe(wcet);
});

test('round robin has a default turn', () => {
  const { threads } = modelOf(document({ threads: 2, wcet: 50 }, { threads: 'round-robin' }));
  expect(threads.slice).toBe(5);
});
