import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analysis/analyze.js';
import { modelOf, run } from '../support.js';

const FIGURE_1 = {
  A: { frame: 2, body: [{ call: 'B' }] },
  B: { frame: 1, body: [{ call: 'C' }, { call: 'D' }] },
  C: { frame: 1, body: [] },
  D: { frame: 4, body: [] },
};

function tablesOf(functions, settings = {}) {
  const { tables } = analyze(
    modelOf({
      platform: { stackCache: { size: 4, spill: 1, fill: 1, ...settings } },
      functions,
      tasks: [{ name: 't', period: 100, body: [{ compute: 1 }, { call: 'A' }] }],
    }),
  );
  const rows = (key) => tables.find((table) => table.key === key).rows;
  return {
    byFunction: Object.fromEntries(rows('stackFunctions').map((row) => [row.function, row])),
    byPoint: Object.fromEntries(
      rows('stackPoints').map((row) => [row.function + row.position, row]),
    ),
  };
}

describe('figure 1 of Naji et al.', () => {
  test('examples 1, 5 and 7: displacements, occupancy, spilling and the global terms', () => {
    expect(tablesOf(FIGURE_1).byFunction).toMatchObject({
      A: {
        minDisplacement: 4,
        maxDisplacement: 7,
        entryOccupancy: 0,
        globalFill: 0,
        globalGain: 0,
      },
      B: {
        minDisplacement: 2,
        maxDisplacement: 5,
        entryOccupancy: 2,
        globalFill: 0,
        globalGain: 0,
      },
      C: { minDisplacement: 1, maxDisplacement: 1, spillBound: 0, globalFill: 1, globalGain: 2 },
      D: { minDisplacement: 4, entryOccupancy: 3, spillBound: 3, globalFill: 0, globalGain: 0 },
    });
  });

  test('examples 1, 6 and 8: filling, gains and the cost of restoring', () => {
    expect(tablesOf(FIGURE_1, { alloc: 1 }).byPoint).toMatchObject({
      A4: { instruction: 'sens', fillBound: 2 },
      B3: { instruction: 'call C', minOccupancy: 3, siteGain: 0, localGain: 2 },
      B4: { fillBound: 0 },
      B5: { instruction: 'call D', minOccupancy: 3, siteGain: 2 },
      B6: { fillBound: 1, localGain: 0 },
      C3: { instruction: 'sfree', deadArea: 1, restoreArea: 0, saveCost: 3, restoreCost: 0 },
    });
  });

  test.each([
    ['A3', 0, 0],
    ['B3', 2, -1],
    ['C3', 3, -1],
    ['B5', 2, -2],
    ['D3', 0, 0],
  ])('before %s, equation 5 gives %i and equation 21 gives %i', (point, saveCost, restoreCost) => {
    expect(tablesOf(FIGURE_1).byPoint[point]).toMatchObject({ saveCost, restoreCost });
  });

  test.each([
    ['full', 4, 4],
    ['frame-pointer', 4, 0],
    ['isa-rp', 4, -1],
    ['isa-full', 3, -1],
    ['virtual', 0, 0],
  ])('before C3, %s saves for %i and restores for %i', (mechanism, saveCost, restoreCost) => {
    expect(tablesOf(FIGURE_1, { mechanism }).byPoint.C3).toMatchObject({ saveCost, restoreCost });
  });
});

test('examples 3 and 4: the dead and restore areas', () => {
  const body = [
    { store: 1 },
    { store: 0 },
    { branch: [[{ call: 'B' }, { load: 0 }], []] },
    { load: 1 },
  ];
  const points = Object.values(
    tablesOf({ A: { frame: 2, body }, B: { frame: 1, body: [] } }).byPoint,
  );
  const own = points.filter((point) => point.function === 'A');
  expect(own.map(({ deadArea }) => deadArea)).toEqual([2, 1, 0, 0, 0, 0, 1, 2]);
  expect(own.map(({ restoreArea }) => restoreArea)).toEqual([2, 2, 2, 0, 0, 2, 2, 0]);
});

test('a slot stays live around a loop, and a loop that may make no pass kills nothing', () => {
  const deadAtStart = (loop) =>
    tablesOf({
      A: { frame: 1, body: [{ loop, body: [{ store: 0 }, { compute: 1 }] }, { load: 0 }] },
    }).byPoint.A3.deadArea;
  expect([deadAtStart([1, 2]), deadAtStart([0, 2])]).toEqual([1, 0]);
  const body = [{ loop: 2, body: [{ load: 0 }, { compute: 1 }] }];
  expect(tablesOf({ A: { frame: 1, body } }).byPoint.A4).toMatchObject({
    deadArea: 0,
    restoreArea: 1,
  });
});

test('the bound holds the transfers alone, a save and a restore per preemption, and blocking', () => {
  const scenario = {
    platform: { stackCache: { size: 4, spill: 1, fill: 1, mechanism: 'full' } },
    functions: { ...FIGURE_1, C: { frame: 1, body: [{ compute: 2 }] } },
    tasks: [
      { name: 'high', period: 100, offset: 1, wcet: 1 },
      { name: 'low', period: 100, body: [{ call: 'A' }] },
    ],
  };
  const [high, low] = analyze(modelOf(scenario)).tasks;
  expect([low.responseBound, run(scenario).worst.low]).toEqual([17, 17]);
  expect(high.blocking).toBeGreaterThanOrEqual(4);
});

test('a save blocks in full, since it begins at the release', () => {
  const scenario = {
    platform: { stackCache: { size: 4, spill: 2, fill: 0, mechanism: 'full' } },
    functions: { f: { frame: 3, body: [{ compute: 2 }] } },
    tasks: [
      { name: 'high', period: 100, offset: 1, wcet: 1 },
      { name: 'low', period: 100, body: [{ call: 'f' }] },
    ],
  };
  const [high] = analyze(modelOf(scenario)).tasks;
  expect([high.responseBound, run(scenario).worst.high]).toEqual([7, 7]);
});

test('the restore at a handler’s end blocks a more urgent handler', () => {
  const scenario = {
    horizon: 100,
    platform: { stackCache: { size: 4, spill: 0, fill: 2, mechanism: 'full' } },
    functions: { f: { frame: 3, body: [{ compute: 4 }] } },
    interrupts: [
      { name: 'low', level: 1, period: 100, offset: 1, body: [{ call: 'f' }] },
      { name: 'high', level: 2, period: 100, offset: 5, wcet: 1 },
    ],
    tasks: [{ name: 't', period: 100, body: [{ call: 'f' }] }],
  };
  expect(run(scenario).summary.interrupts[1].maxResponse).toBe(7);
  expect(analyze(modelOf(scenario)).tasks.at(-1).responseBound).toBeGreaterThanOrEqual(7);
});
