import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analysis/analyze.js';
import { DELAY_BOUNDS } from '../../src/model/caches.js';
import { statementsOfKind } from '../../src/model/program.js';
import { modelOf, run } from '../support.js';

const fetch = (from, to, compute = 1) => ({ compute, code: [from, to] });
const cache = (more) => ({ sets: 4, lineSize: 1, reload: 10, ...more });
const rowsOf = (scenario) =>
  analyze(modelOf(scenario)).tables.find(({ key }) => key === 'caches').rows;
const lastBound = (scenario) => analyze(modelOf(scenario)).tasks.at(-1).responseBound;

describe('a body’s footprint', () => {
  const footprint = (body, more) =>
    rowsOf({
      platform: { instructionCache: cache(more) },
      functions: { f: { body: [fetch(0, 2)] } },
      tasks: [
        { name: 't', period: 1e12, body },
        { name: 'other', period: 1e12, body: [fetch(100, 104)] },
      ],
    })[0];

  test.each([
    ['straight code has no useful blocks', [fetch(0, 6)], 61, 0],
    ['a loop that fits misses once', [{ loop: 1e9, body: [fetch(0, 3)] }], 1e9 + 30, 3],
    [
      'a loop misses again only in the sets that it overfills',
      [{ loop: 3, body: [fetch(0, 5)] }],
      3 + 50 + 2 * 20,
      3,
    ],
    ['a second call hits', [{ call: 'f' }, { call: 'f' }], 22, 2],
    [
      'a line that one arm loads is not sure to be there',
      [{ branch: [[fetch(0, 1)], []] }, fetch(0, 1)],
      22,
      0,
    ],
    [
      'the arms of a loop that fit together miss once',
      [{ loop: 50, body: [{ branch: [[fetch(0, 2)], [fetch(2, 4)]] }] }],
      90,
      4,
    ],
  ])('%s', (_title, body, coldWcet, usefulBlocks) => {
    expect(footprint(body)).toMatchObject({ coldWcet, usefulBlocks });
  });

  test('blocks that are useful at different places are not lost together', () => {
    const body = [
      { loop: 2, body: [fetch(0, 2)] },
      { loop: 2, body: [fetch(2, 4)] },
    ];
    expect(footprint(body)).toMatchObject({ usefulBlocks: 4, longestReload: 20 });
  });
});

describe('the delay bounds', () => {
  // Derived from the formulas. Before any delay, slow's window holds 5 jobs of fast and 2 of medium.
  const scenario = (cacheDelayBound, scheduler = {}) => ({
    scheduler,
    platform: { instructionCache: { sets: 16, reload: 1 }, cacheDelayBound },
    tasks: [
      { name: 'fast', period: 100, wcet: 10, blocks: { evicting: [[0, 8]] } },
      { name: 'medium', period: 300, wcet: 20, blocks: { useful: [[2, 8]], evicting: [[2, 12]] } },
      {
        name: 'slow',
        period: 600,
        wcet: 320,
        blocks: { useful: [0, [10, 14]], evicting: [[6, 16]] },
      },
    ],
  });

  test.each([
    ['ecb-only', 5 * 8 + 2 * 10],
    ['ucb-only', 5 * 6 + 2 * 3],
    ['ucb-union', 5 * 7 + 2 * 2],
    ['ecb-union', 5 * 6 + 2 * 3],
    ['ucb-union-multiset', 5 * 1 + 2 * 6 + 2 * 2],
    ['ecb-union-multiset', 2 * 6 + 3 * 1 + 2 * 3],
    ['combined-multiset', 21],
  ])('%s adds %i', (bound, delay) => {
    expect(lastBound(scenario(bound))).toBe(320 + 5 * 10 + 2 * 20 + delay);
  });

  test('under EDF the delay can decide the verdict', () => {
    const isProved = (reload) => {
      const document = scenario(undefined, { policy: 'edf' });
      document.platform.instructionCache.reload = reload;
      return analyze(modelOf(document)).schedulable;
    };
    expect([isProved(1), isProved(10)]).toEqual([true, false]);
  });

  test.each(DELAY_BOUNDS)('%s lets one evicting block cost all four ways', (cacheDelayBound) => {
    const document = {
      horizon: 1000,
      platform: { instructionCache: cache({ sets: 1, ways: 4 }), cacheDelayBound },
      tasks: [
        { name: 'high', period: 1000, offset: 48, body: [fetch(9, 10)] },
        { name: 'low', period: 1000, body: [{ loop: 5, body: [fetch(0, 4, 4)] }] },
      ],
    };
    expect([lastBound(document), run(document).worst.low]).toEqual([111, 111]);
  });
});

test('a start on dirty lines is dearer than on an empty cache', () => {
  const scenario = (access) => ({
    horizon: 2000,
    platform: { dataCache: cache({ writeBack: 7 }) },
    tasks: [
      { name: 'reader', period: 500, body: [{ read: [0, 4] }, { compute: 1 }] },
      { name: 'other', period: 1000, body: [{ [access]: [4, 8] }] },
    ],
  });
  expect(rowsOf(scenario('read'))[0].coldWcet).toBe(41);
  expect([rowsOf(scenario('write'))[0].coldWcet, run(scenario('write')).worst.reader]).toEqual([
    69, 69,
  ]);
});

test('a point costs the blocks that are useful there, and a run pays only the real misses', () => {
  const point = { point: 'cache' };
  const scenario = {
    horizon: 1000,
    scheduler: { preemption: 'points' },
    platform: { instructionCache: cache() },
    tasks: [
      { name: 'high', period: 1000, offset: 1, body: [fetch(4, 6)] },
      {
        name: 'low',
        period: 1000,
        body: [fetch(0, 4), point, fetch(0, 4), point, fetch(1, 4), point, fetch(8, 9)],
      },
    ],
  };
  const { model, worst } = run(scenario);
  expect(statementsOfKind(model.tasks[1].body, 'point').map(({ cost }) => cost)).toEqual([
    20, 10, 0,
  ]);
  expect(worst.low).toBe(54 + 21 + 20);
  expect(lastBound(scenario)).toBeGreaterThanOrEqual(worst.low);
});

test.each([
  [{ platform: { instructionCache: cache({ ways: 2, replacement: 'fifo' }) } }, /FIFO/],
  [{ scheduler: { withinLevel: 'round-robin', timeSlice: 1 } }, /round robin/],
])('%j is not proved', (settings, reason) => {
  const task = (name) => ({ name, period: 1000, priority: 1, body: [fetch(0, 4)] });
  const scenario = {
    platform: { instructionCache: cache() },
    tasks: [task('a'), task('b')],
    ...settings,
  };
  const { schedulable, reasons } = analyze(modelOf(scenario));
  expect([schedulable, reasons.join()]).toEqual([false, expect.stringMatching(reason)]);
});

test('a lock with a timeout can skip accesses that later hits rely on, so it is not proved', () => {
  const body = [{ lock: 'r', timeout: 5 }, fetch(0, 4), { unlock: 'r' }, fetch(0, 4)];
  const { reasons } = analyze(
    modelOf({
      locking: { protocol: 'pip' },
      platform: { instructionCache: cache() },
      tasks: [{ name: 't', period: 1000, body }],
    }),
  );
  expect(reasons).toContain('cache delays are not bounded with locks with a timeout');
});

test('calls that multiply beyond the budget are not proved, and do not hang', () => {
  const level = (depth) => [
    `f${depth}`,
    { body: depth === 0 ? [fetch(0, 1)] : Array(2).fill({ call: `f${depth - 1}` }) },
  ];
  const { schedulable, reasons } = analyze(
    modelOf({
      platform: { instructionCache: cache() },
      functions: Object.fromEntries(Array.from({ length: 31 }, (_, depth) => level(depth))),
      tasks: [{ name: 't', period: 1e12, body: [{ call: 'f30' }] }],
    }),
  );
  expect([schedulable, reasons.join()]).toEqual([false, expect.stringMatching(/too many/)]);
});

test('a background server is covered as long as its tasks touch no cache', () => {
  const scenario = (work) => ({
    horizon: 4000,
    platform: { instructionCache: cache() },
    servers: [{ name: 's', policy: 'background' }],
    tasks: [
      { name: 'soft', arrivals: [3, 60, 70, 300, 1010], server: 's', ...work },
      { name: 'high', period: 130, body: [fetch(4, 6)] },
      { name: 'low', period: 1000, body: [{ loop: 30, body: [fetch(0, 4, 4)] }] },
    ],
  });
  const plain = scenario({ wcet: 25 });
  expect(lastBound(plain)).toBeGreaterThanOrEqual(run(plain).worst.low);
  expect(analyze(modelOf(scenario({ body: [fetch(0, 1)] }))).reasons.join()).toMatch(/servers/);
});
