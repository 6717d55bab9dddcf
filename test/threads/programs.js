import fc from 'fast-check';

export const LINE = 16;

/** A step of one tick for each of the lines [first, first + count), unless it has another time. */
export const code = (first, count, time = count) => ({
  compute: time,
  code: [first * LINE, (first + count) * LINE],
});

const between = (min, max) => fc.integer({ min, max });
const leaf = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(between(0, 24), between(1, 9), between(1, 12)).map((it) => code(...it)),
  },
  fc
    .tuple(between(0, 24), between(1, 9))
    .map((it) => ({ ...code(...it, 9), execution: 'uniform' })),
  between(1, 4).map((compute) => ({ compute })),
  between(0, 5).map((line) => ({ [line % 2 ? 'read' : 'write']: line * LINE })),
);

function bodyOf(depth, calls) {
  if (depth === 0) return fc.array(leaf, { minLength: 1, maxLength: 2 });
  const inner = bodyOf(depth - 1, calls);
  const statement = fc.oneof(
    leaf,
    fc.record({ loop: fc.constantFrom(2, [0, 2], [1, 3]), body: inner }),
    fc
      .record({
        branch: fc.array(fc.oneof(inner, inner, fc.constant([])), { minLength: 2, maxLength: 3 }),
      })
      .map(({ branch }) => ({ branch: [...branch, [{ compute: 1 }]] })),
    fc.record({ branch: fc.tuple(inner, inner), take: fc.constant([0, 1, 1]) }),
    ...calls.map((call) => fc.constant({ call })),
  );
  return fc.array(statement, { minLength: 1, maxLength: 3 });
}

/** Random structured code on a random small cache. */
export const programs = fc.record({
  body: bodyOf(2, ['shared']),
  shared: bodyOf(1, []),
  threads: between(2, 5),
  sets: fc.constantFrom(3, 4, 8),
  ways: between(1, 3),
  replacement: fc.constantFrom('lru', 'fifo'),
  threadSwitch: between(0, 2),
  bundleSwitch: between(0, 3),
  threadSlice: between(1, 9),
});

export const PERIOD = 100_000;

/** Four jobs of one task, which nothing disturbs. */
export function scenarioOf(program, scheduler) {
  const { body, shared, threads, threadSlice, threadSwitch, bundleSwitch, ...cache } = program;
  return {
    horizon: 4 * PERIOD,
    scheduler: { policy: 'edf', preemption: 'none', threads: scheduler, threadSlice },
    platform: {
      instructionCache: { ...cache, lineSize: LINE, reload: 10 },
      dataCache: { sets: 2, lineSize: LINE, reload: 3 },
      overheads: { threadSwitch, bundleSwitch },
    },
    functions: { shared: { body: shared } },
    tasks: [{ name: 't', period: PERIOD, threads, body }],
  };
}
