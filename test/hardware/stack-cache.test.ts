import { describe, expect, test } from 'vitest';
import { STACK_MECHANISMS } from '../../src/model/caches.js';
import { dice, randomFunctions } from '../reference/cache-programs.js';
import { errorsOf, run } from '../support.js';

/** Figure 1 of Naji et al., with one tick of computing in place of a preemption at `where`. */
function figure1(where, stackCache) {
  const at = (place) => (place === where ? [{ signal: 'go' }, { compute: 1 }] : []);
  return {
    horizon: 100,
    platform: { stackCache: { size: 4, spill: 1, fill: 1, ...stackCache } },
    functions: {
      A: { frame: 2, body: [...at('A3'), { call: 'B' }] },
      B: { frame: 1, body: [...at('B3'), { call: 'C' }, ...at('B5'), { call: 'D' }] },
      C: { frame: 1, body: at('C3') },
      D: { frame: 4, body: at('D3') },
    },
    tasks: [
      { name: 'low', arrivals: [0], priority: 1, body: [{ call: 'A' }] },
      ...(where ? [{ name: 'high', releasedBy: 'go', priority: 2, wcet: 1 }] : []),
    ],
  };
}
const transfers = (scenario) => run(scenario).summary.totals.stackTransfers;

test('figure 1 spills 3 blocks and fills 3 when it is left alone', () => {
  expect(run(figure1(undefined, {})).summary.stackCache).toEqual([
    { task: 'low', spilled: 3, filled: 3, saved: 0, restored: 0 },
  ]);
});

test.each([
  ['A3', 10, 6, 10],
  ['B3', 12, 6, 8],
  ['C3', 14, 8, 10],
  ['B5', 12, 6, 8],
  ['D3', 14, 6, 14],
])('figure 1 preempted before %s moves %i, %i and %i blocks', (where, ...expected) => {
  const mechanisms = ['full', 'optimized', 'frame-pointer', 'virtual'];
  const moved = mechanisms.map((mechanism) => transfers(figure1(where, { mechanism })));
  expect(moved).toEqual([...expected, 6]);
});

test('saving delays the preempter, and allocating dead blocks the preempted job', () => {
  const { finish, events } = run(figure1('C3', { alloc: 5 }));
  expect(finish.high).toEqual([4]);
  expect(events.filter(({ event }) => event === 'overhead').slice(0, 2)).toMatchObject([
    { time: 0, subject: 'stack-save', value: 3, task: 'low', by: 'high' },
    { time: 4, subject: 'stack-restore', value: 5, task: 'low' },
  ]);
});

describe('one frame, preempted in its second compute step', () => {
  const body = [{ store: 2 }, { compute: 2 }, { load: 1 }, { compute: 2 }, { load: 2 }];
  const blocks = (stackCache, more = {}) =>
    run({
      horizon: 100,
      platform: { stackCache: { size: 4, spill: 1, fill: 1, ...stackCache } },
      functions: { f: { frame: 4, body }, g: { frame: 1, body: [{ compute: 1 }] } },
      tasks: [
        { name: 'low', arrivals: [0], priority: 1, body: [{ call: 'f' }] },
        { name: 'high', arrivals: [3], priority: 2, body: [{ call: 'g' }] },
      ],
      ...more,
    }).summary.stackCache[0];

  test.each([
    ['optimized', 2, 1],
    ['isa-full', 3, 2],
    ['isa-rp', 4, 3],
    ['frame-pointer', 4, 4],
    ['virtual', 0, 0],
  ])('%s saves %i blocks and restores %i', (mechanism, saved, restored) => {
    expect(blocks({ mechanism })).toMatchObject({ saved, restored, filled: 0 });
  });

  test('a virtual cache is off-loaded when the partitions run out', () => {
    expect(blocks({ mechanism: 'virtual', partitions: 1 })).toMatchObject({
      saved: 4,
      restored: 4,
    });
  });

  test('only a handler with frames displaces the job', () => {
    const tasks = [{ name: 'low', arrivals: [0], body: [{ call: 'f' }] }];
    const saved = (work) =>
      blocks({}, { tasks, interrupts: [{ name: 'i', arrivals: [3], ...work }] });
    expect(saved({ wcet: 1 })).toMatchObject({ saved: 0, restored: 0 });
    expect(saved({ body: [{ call: 'g' }] })).toMatchObject({ saved: 2, restored: 1 });
  });
});

test('lazy spilling writes a refilled frame again only as far as it was stored to', () => {
  const spilled = (lazy) =>
    run({
      platform: { stackCache: { size: 4, spill: 1, fill: 1, lazy } },
      functions: {
        f: { frame: 3, body: [{ call: 'g' }, { call: 'g' }, { store: 1 }, { call: 'g' }] },
        g: { frame: 4, body: [{ compute: 1 }] },
      },
      tasks: [{ name: 't', arrivals: [0], body: [{ call: 'f' }] }],
    }).summary.stackCache[0].spilled;
  expect([spilled(false), spilled(true)]).toEqual([9, 5]);
});

test('an aborted job leaves no frames to its successor', () => {
  const { summary } = run({
    horizon: 30,
    platform: { stackCache: { size: 4, spill: 1, fill: 1 } },
    functions: { f: { frame: 3, body: [{ compute: 20 }] } },
    tasks: [{ name: 't', period: 10, onMiss: 'abort', body: [{ call: 'f' }] }],
  });
  expect([summary.totals.missed, summary.totals.stackTransfers]).toEqual([3, 0]);
});

test('on random programs, no access misses after a resume and laziness never spills more', () => {
  let restored = 0;
  for (let seed = 0; seed < 80; seed++) {
    const draw = dice(seed);
    const size = draw.between(2, 6);
    // Leaf functions have no sens, so whatever they fill is an access that missed.
    const leaves = randomFunctions(draw, size, 1);
    const nested = randomFunctions(draw, size);
    const [mechanism, period] = [draw.pick(...STACK_MECHANISMS), draw.between(2, 5)];
    const blocks = (functions, lazy) =>
      run({
        horizon: 200,
        platform: { stackCache: { size, spill: 0, fill: 0, lazy, mechanism } },
        functions,
        tasks: [
          { name: 'high', period, wcet: 1 },
          { name: 'low', period: 100, body: [{ call: 'f0' }] },
        ],
      }).summary.stackCache[0] ?? { filled: 0, spilled: 0, restored: 0 };
    const leaf = blocks(leaves, false);
    restored += leaf.restored;
    expect(leaf.filled).toBe(0);
    expect(blocks(nested, true).spilled).toBeLessThanOrEqual(blocks(nested, false).spilled);
  }
  expect(restored).toBeGreaterThan(100);
});

test.each([
  ['{ frame: 5, body: [] }', '{ call: f }', 3, /has 5 blocks, but the stack cache holds 4/],
  ['{ frame: 2, body: [{ load: 2 }] }', '{ call: f }', 3, /slot 2 is outside the frame of "f"/],
  ['{ frame: 2, body: [{ call: f }] }', '{ call: f }', 3, /recursion/],
  ['{ frame: 2, body: [] }', '{ call: f }, { store: 0 }', 4, /own body has no frame/],
])('refuses the function %s in a body of %s', (routine, body, line, message) => {
  const errors = errorsOf(`platform: { stackCache: { size: 4, spill: 1, fill: 1 } }
functions:
  f: ${routine}
tasks: [{ name: t, period: 9, body: [${body}] }]`);
  expect(errors).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});
