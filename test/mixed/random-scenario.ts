import { randomInteger, randomStream } from '../../src/model/random.js';

const LOCKS = ['none', 'npcs', 'pip', 'pcp', 'icpp', 'srp', 'omp'];
const OPTIMISTIC = [
  'mask',
  'rollforward',
  'ras',
  'ics',
  'interruptible-lock',
  'interruptible-pcp',
  'rcs',
  'par',
  'quantum-retry',
];
const BUDGETED = {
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

/** A small scenario with a random choice of all mechanisms. Some are combinations that loading refuses. */
export function randomScenario(seed) {
  const dice = diceFrom(seed);
  const { int, pick, chance, maybe } = dice;
  // Few mechanisms at a time leave the bounds tight, and many make them meet.
  const share = pick([0.08, 0.15, 0.3]);
  const uses = Object.fromEntries(
    [
      'costs',
      'queues',
      'tick',
      'interrupts',
      'masks',
      'limited',
      'policing',
      'suspension',
      'jitter',
      'signals',
      'locks',
      'servers',
      'instructionCache',
      'dataCache',
      'stackCache',
      'threads',
      'messages',
    ].map((name) => [name, chance(name === 'locks' ? 2 * share : share)]),
  );
  const policy = pick(['fp', 'fp', 'fp', 'fp', 'edf', 'edf', 'edf', 'csd', 'llf', 'fifo']);
  const protocol = pick(chance(0.6) ? LOCKS : OPTIMISTIC);
  const preemption =
    uses.locks && protocol === 'quantum-retry'
      ? 'quantum'
      : uses.limited
        ? pick(['none', 'points', 'floating', 'threshold', 'quantum'])
        : 'full';
  const plan = { dice, uses, policy, protocol, preemption };
  const tasks = Array.from({ length: int(2, 4) }, (_, index) => randomTask(plan, index));
  const interrupts = uses.interrupts
    ? Array.from({ length: int(1, 2) }, (_, index) => randomSource(plan, index))
    : undefined;
  if (uses.signals) {
    tasks[0].body.splice(pick([0, tasks[0].body.length]), 0, { signal: 'go' });
    const releasedBy = interrupts && chance(0.5) ? 'source0' : 'go';
    tasks.push({
      name: 'follower',
      releasedBy,
      deadline: int(20, 200),
      priority: int(1, 6),
      body: randomBody(plan),
    });
  }
  if (uses.messages) addMessages(dice, tasks);
  const servers = uses.servers && policy in BUDGETED ? [randomServer(plan)] : undefined;
  if (servers)
    tasks.push({
      name: 'soft',
      arrivals: { uniform: [int(1, 20), int(20, 120)] },
      server: 'server',
      body: randomBody(plan),
    });

  const document = {
    seed,
    horizon: 2500,
    scheduler: {
      policy,
      preemption,
      ...(preemption === 'quantum' && {
        quantum: int(3, 20),
        quantumMode: pick(['per-dispatch', 'grid']),
      }),
      ...(policy === 'csd' && { layers: pick([[1], [2], [1, 1]]) }),
      ...(policy === 'fp' && chance(0.1) && { withinLevel: 'round-robin', timeSlice: int(1, 6) }),
      ...(uses.threads && {
        threads: pick(['serial', 'round-robin', 'bundle', 'bundlep']),
        threadSlice: int(1, 4),
      }),
    },
    platform: randomPlatform(plan),
    locking: uses.locks
      ? {
          protocol,
          earlyBlocking: maybe(0.25, () => pick([true, 'next-lock'])),
          costs: maybe(0.3, () => ({
            lock: int(0, 1),
            unlock: int(0, 1),
            refused: int(0, 2),
            restart: int(0, 2),
          })),
          cutoff: maybe(protocol.startsWith('interruptible') ? 1 : 0, () => int(2, 6)),
        }
      : undefined,
    functions: {
      outer: {
        frame: int(1, 3),
        body: [{ store: 0 }, computing(plan), { call: 'inner' }, { load: 0 }],
      },
      inner: { frame: int(1, 4), body: [computing(plan)] },
    },
    mailboxes: tasks[0].body.some(({ send }) => send) ? [{ name: 'box', capacity: 2 }] : undefined,
    stateMessages: tasks[0].body.some(({ publish }) => publish)
      ? [{ name: 'state', depth: 9 }]
      : undefined,
    interrupts,
    servers,
    tasks,
  };
  // Drops the keys that are undefined.
  return JSON.parse(JSON.stringify(document));
}

function diceFrom(seed) {
  const random = randomStream(seed, 'mixed');
  const int = (min, max) => randomInteger(random, min, max);
  const chance = (share) => random() < share;
  return {
    int,
    chance,
    pick: (items) => items[int(0, items.length - 1)],
    maybe: (share, make) => (chance(share) ? make() : undefined),
  };
}

function randomPlatform({ dice: { int, pick, maybe }, uses }) {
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
    interruptNesting: maybe(0.2, () => false),
    instructionCache: uses.instructionCache ? cache() : undefined,
    dataCache: uses.dataCache ? cache() : undefined,
    stackCache: uses.stackCache
      ? {
          size: 4,
          spill: 1,
          fill: 1,
          alloc: small(),
          lazy: pick([false, true]),
          mechanism: pick(['full', 'optimized', 'isa-full', 'isa-rp', 'frame-pointer', 'virtual']),
        }
      : undefined,
  };
}

function randomTask(plan, index) {
  const { dice, uses, preemption } = plan;
  const { int, pick, chance, maybe } = dice;
  const period = int(30, 90) * (index + 1);
  const priority = int(1, 6);
  const arrivals = chance(0.6)
    ? { period }
    : { minInterarrival: period, arrivals: { uniform: [period, period + int(0, 20)] } };
  const isThreaded = uses.threads && chance(0.6);
  return {
    name: `task${index}`,
    ...arrivals,
    deadline: pick([period, period, int(period >> 1, period), int(period, 2 * period)]),
    offset: int(0, 20),
    jitter: maybe(uses.jitter ? 0.6 : 0, () => int(1, 30)),
    priority,
    threshold: maybe(preemption === 'threshold' ? 0.7 : 0, () => priority + int(0, 3)),
    region: maybe(preemption === 'floating' ? 0.8 : 0, () => int(1, 8)),
    onMiss: maybe(0.1, () => pick(['abort', 'skip-next'])),
    ...(uses.policing &&
      chance(0.5) && { budget: int(3, 15), onOverrun: pick(['report', 'demote', 'abort']) }),
    threads: isThreaded ? int(2, 3) : undefined,
    body: randomBody(
      isThreaded
        ? { ...plan, uses: { ...uses, locks: false, suspension: false, masks: false } }
        : plan,
    ),
  };
}

function computing({ dice: { int, maybe }, uses }) {
  const [compute, from] = [int(1, 6), 8 * int(0, 12)];
  return {
    compute,
    execution: maybe(0.2, () => ({ uniform: [1, compute] })),
    code: uses.instructionCache ? [from, from + 8 * int(1, 4)] : undefined,
  };
}

function randomBody(plan, depth = 0) {
  const { dice, uses, preemption, protocol } = plan;
  const { int, pick, chance } = dice;
  const access = () => ({ [pick(['read', 'write'])]: 8 * int(0, 10) });
  const section = (resource, inside) => [{ lock: resource }, ...inside, { unlock: resource }];
  const critical = () => {
    const [outer, inner] = pick([
      ['a', 'b'],
      ['a', 'b'],
      ['b', 'a'],
    ]);
    const nested =
      LOCKS.includes(protocol) && chance(0.25) ? section(inner, [computing(plan)]) : [];
    return section(outer, [computing(plan), ...(uses.dataCache ? [access()] : []), ...nested]);
  };
  const pieces = [
    () => [computing(plan)],
    depth === 0 && (() => [{ loop: pick([2, [0, 2]]), body: randomBody(plan, 1) }]),
    depth === 0 && (() => [{ branch: [randomBody(plan, 1), randomBody(plan, 1)] }]),
    ...Array(uses.locks ? 3 : 0).fill(critical),
    uses.suspension && (() => [{ suspend: int(1, 10) }]),
    uses.masks && (() => [{ mask: pick(['all', 'deferred', 1]), body: [computing(plan)] }]),
    uses.dataCache && (() => [access(), computing(plan), access()]),
    ...Array(uses.stackCache ? 2 : 0).fill(() => [{ call: pick(['outer', 'inner']) }]),
    ...Array(preemption === 'points' ? 2 : 0).fill(() => [{ point: int(0, 2) }]),
  ].filter(Boolean);
  const parts = Array.from({ length: int(0, 3 - 2 * depth) }, () => pick(pieces)());
  return parts.toSpliced(int(0, parts.length), 0, [computing(plan)]).flat();
}

function randomSource(plan, index) {
  const { int, pick, chance, maybe } = plan.dice;
  const gap = int(25, 120);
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
        : [computing(plan)],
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

function randomServer({ dice: { int, pick, chance, maybe }, policy }) {
  if (chance(0.35))
    return {
      name: 'server',
      policy: pick(UNBUDGETED[policy]),
      gain: maybe(0.4, () => pick(['own', 'propagated', 'both'])),
    };
  return {
    name: 'server',
    policy: pick(BUDGETED[policy]),
    budget: int(2, 10),
    period: int(25, 80),
    priority: int(1, 7),
    background: maybe(0.2, () => true),
  };
}

function addMessages({ pick }, tasks) {
  const [first, second] = tasks;
  const way = pick(['mailbox', 'state', 'state', 'call']);
  first.body.push(
    {
      mailbox: { send: 'box' },
      state: { publish: 'state', compute: 2 },
      call: { request: 'service' },
    }[way],
  );
  if (way === 'call')
    tasks.push({ name: 'service', releasedBy: 'service', priority: 1, body: [{ compute: 3 }] });
  else
    second.body.unshift(
      way === 'mailbox'
        ? { receive: 'box' }
        : { sample: 'state', compute: 2, slow: pick([false, true]) },
    );
}
