import { computing } from './random-body.js';

export const BUDGETED = {
  fp: [
    'polling',
    'deferrable',
    'priority-exchange',
    'priority-exchange-extended',
    'sporadic',
    'sporadic-sprunt',
    'sporadic-posix',
  ],
  edf: ['tbs', 'cbs', 'cbs-hard'],
};
const UNBUDGETED = {
  fp: ['background', 'slack-dynamic', 'slack-approximate', 'dual-priority'],
  edf: ['background'],
};

export function randomPlatform({ dice: { int, pick, maybe }, uses }) {
  const small = () => pick([0, 0, 1, 2]);
  const queue = () => ({ block: small(), unblock: small(), select: pick([0, { perTask: 1 }]) });
  const cache = () => ({
    sets: pick([2, 4]),
    ways: int(1, 2),
    lineSize: 8,
    reload: int(1, 2),
    replacement: maybe(0.1, () => 'fifo'),
  });
  return {
    overheads: uses.costs
      ? {
          contextSwitch: small(),
          switchIn: small(),
          switchOut: small(),
          schedulerCall: small(),
          release: small(),
          threadSwitch: small(),
          bundleSwitch: small(),
        }
      : undefined,
    queues: uses.queues
      ? { byPriority: queue(), byDeadline: queue(), counts: pick(['all', 'ready']) }
      : undefined,
    tick: uses.tick
      ? {
          period: int(5, 15),
          cost: int(0, 1),
          firstRelease: small(),
          nextRelease: small(),
          sporadicArrival: small(),
          dispatch: maybe(0.2, () => 'idling'),
        }
      : undefined,
    atomics: maybe(uses.objects ? 0.4 : 0, () => ({ cas: 2, reservations: 'clear-on-switch' })),
    interruptNesting: maybe(0.2, () => false),
    instructionCache: uses.instructionCache || uses.blocks ? cache() : undefined,
    cacheDelayBound: maybe(0.3, () => pick(['ecb-only', 'ucb-only', 'ucb-union', 'ecb-union'])),
    dataCache: uses.dataCache ? cache() : undefined,
    stackCache: uses.stackCache
      ? {
          size: 4,
          spill: 1,
          fill: 1,
          alloc: small(),
          partitions: maybe(0.5, () => int(1, 2)),
          lazy: pick([false, true]),
          mechanism: pick(['full', 'optimized', 'isa-full', 'isa-rp', 'frame-pointer', 'virtual']),
        }
      : undefined,
  };
}

export function randomSource(plan, index) {
  const { int, pick, chance, maybe } = plan.dice;
  const gap = int(plan.pace, 4 * plan.pace);
  const as = pick(['softirq', 'epilogue', 'thread']);
  const isShared = plan.uses.locks && ['mask', 'rollforward', 'ras', 'ics'].includes(plan.protocol);
  return {
    name: `source${index}`,
    level: int(1, 2),
    ...(chance(0.5)
      ? { period: gap, offset: int(0, 20) }
      : { minInterarrival: gap, arrivals: { uniform: [gap, gap + 15] } }),
    body:
      isShared && chance(0.5)
        ? [{ lock: 'a' }, computing(plan), { unlock: 'a' }]
        : [plan.uses.objects && chance(0.4) ? { invoke: 'queue.enqueue' } : computing(plan)],
    throttle: maybe(0.2, () => int(10, 150)),
    capacity: maybe(0.2, () => int(1, 3)),
    deferred: maybe(0.5, () => ({
      as,
      wcet: int(1, 5),
      napi: chance(0.3),
      priority: as === 'thread' ? int(1, 6) : undefined,
    })),
  };
}

export function randomServer({ dice: { int, pick, chance, maybe }, policy, pace }, index) {
  const name = `server${index}`;
  const cost = maybe(0.25, () => ({ base: int(0, 1), perTerm: int(0, 1) }));
  if (chance(policy === 'fp' ? 0.45 : 0.15))
    return {
      name,
      policy: pick(UNBUDGETED[policy]),
      cost,
      gain: maybe(0.4, () => pick(['own', 'propagated', 'both'])),
    };
  return {
    name,
    policy: pick(BUDGETED[policy]),
    budget: chance(0.15) ? 'max' : int(2, 10),
    period: int(pace, 3 * pace),
    cost,
    maxReplenishments: maybe(0.2, () => int(1, 3)),
    deadline: maybe(0.3, () => int(10, pace)),
    chargeSwitches: maybe(0.4, () => true),
    enforcementDelay: maybe(0.15, () => int(1, 3)),
    priority: int(1, 7),
    background: maybe(0.2, () => true),
  };
}
