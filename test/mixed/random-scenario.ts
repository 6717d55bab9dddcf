import { randomInteger, randomStream } from '../../src/model/random.js';
import { computing, LOCKS, randomBody } from './random-body.js';
import { BUDGETED, randomPlatform, randomServer, randomSource } from './random-platform.js';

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
export const FEATURES = [
  'objects',
  'bursts',
  'emptySteps',
  'mixedProtocols',
  'blocks',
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
];
const WEIGHTS = { locks: 2.5, servers: 2, costs: 1.5, limited: 1.5 };
const QUEUES = [
  'locked',
  'michael-scott-queue',
  'michael-scott-queue',
  'herlihy-lock-free',
  'linear-deque',
  'moir-large-object',
];

/**
 * A small scenario with a random choice of all mechanisms, or with `only` these features. Some are
 * combinations that loading refuses.
 */
export function randomScenario(seed, only) {
  const dice = diceFrom(seed);
  const { int, pick, chance, maybe } = dice;
  // Few mechanisms at a time leave the bounds tight, and many make them meet.
  const share = pick([0.05, 0.1, 0.2]);
  const uses = Object.fromEntries(
    FEATURES.map((name) => [name, only?.includes(name) ?? chance((WEIGHTS[name] ?? 1) * share)]),
  );
  const policy = chance(only ? 0.95 : 0.7)
    ? pick(['fp', 'fp', 'edf'])
    : pick(['csd', 'llf', 'fifo']);
  const protocol = pick(chance(0.6) ? LOCKS : OPTIMISTIC);
  const preemption =
    uses.locks && protocol === 'quantum-retry'
      ? 'quantum'
      : uses.limited
        ? pick(['none', 'points', 'floating', 'threshold', 'quantum'])
        : 'full';
  const plan = { dice, uses, policy, protocol, preemption, pace: pick([12, 20, 30]) };
  if (uses.blocks) uses.instructionCache = uses.dataCache = false;
  const functions = {
    outer: {
      frame: int(1, 3),
      body: [{ store: 0 }, computing(plan), { call: 'inner' }, ...pick([[], [{ load: 0 }]])],
    },
    inner: { frame: int(1, 4), body: [computing(plan)] },
  };
  const tasks = Array.from({ length: int(2, 4) }, (_, index) => randomTask(plan, index));
  const interrupts = uses.interrupts
    ? Array.from({ length: int(1, 2) }, (_, index) => randomSource(plan, index))
    : undefined;
  if (uses.signals) {
    for (const { body } of Array.from({ length: pick([1, 1, 2]) }, () => pick(tasks)))
      body.splice(int(0, body.length), 0, { signal: 'go' });
    const releasedBy = interrupts && chance(0.5) ? 'source0' : 'go';
    tasks.push({
      name: 'follower',
      releasedBy,
      jitter: maybe(uses.jitter ? 0.5 : 0, () => int(1, 10)),
      deadline: int(20, 200),
      priority: int(1, 6),
      body: randomBody(plan),
    });
  }
  if (uses.threads && chance(0.3)) {
    const first = int(2, 4);
    const wcetByThreads = [first, first + 2, first + 3];
    tasks.push({
      name: 'table',
      period: int(30, 120),
      priority: int(1, 6),
      threads: 3,
      wcetByThreads,
    });
  }
  for (const task of tasks)
    if (task.budget && chance(0.5))
      task.budget = demandOf(task.body, functions) * (task.threads ?? 1) || 1;
  if (uses.messages) addMessages(dice, tasks);
  const servers =
    uses.servers && policy in BUDGETED
      ? Array.from({ length: pick([1, 1, 2]) }, (_, index) => randomServer(plan, index))
      : undefined;
  for (const { name } of servers ?? []) tasks.push(servedTask(plan, name, tasks.length));
  if (servers && chance(0.25)) tasks.push(servedTask(plan, 'server0', tasks.length));
  const thread = interrupts?.find(({ deferred }) => deferred?.as === 'thread')?.deferred;
  if (servers && thread && chance(0.6))
    Object.assign(thread, { server: 'server0', priority: undefined });
  const order = preemption === 'threshold' ? undefined : maybe(0.1, () => 'opa');
  if (order)
    for (const each of [...tasks, ...(servers ?? []), thread ?? {}]) each.priority = undefined;
  const locked = uses.locks && JSON.stringify(tasks).includes('"lock":"b"');

  const document = {
    seed,
    horizon: 1500,
    scheduler: {
      policy,
      preemption,
      priorities: order,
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
          level: maybe(0.2, () => 1),
          queue: maybe(0.15, () => 'fifo'),
          logSize: maybe(protocol === 'par' ? 0.5 : 0, () => int(1, 2)),
          earlyBlocking: maybe(0.25, () => pick([true, 'next-lock'])),
          costs: maybe(0.3, () => ({
            lock: int(0, 1),
            unlock: int(0, 1),
            refused: int(0, 2),
            restart: int(0, 2),
            check: pick([0, 0, 1]),
            wake: pick([0, 0, 1]),
            perWrite: int(0, 1),
            rollforward: int(0, 2),
          })),
          cutoff: maybe(protocol.startsWith('interruptible') ? 1 : 0, () => int(2, 6)),
        }
      : undefined,
    resources:
      uses.mixedProtocols && locked
        ? [{ name: 'b', protocol: pick([...LOCKS, ...OPTIMISTIC]) }]
        : undefined,
    objects: uses.objects
      ? [{ name: 'queue', type: 'queue', capacity: 2, algorithm: pick(QUEUES) }]
      : undefined,
    functions,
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

export function diceFrom(seed) {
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

function randomTask(plan, index) {
  const { dice, uses, preemption } = plan;
  const { int, pick, chance, maybe } = dice;
  const period = int(plan.pace, 3 * plan.pace) * (index + 1) * (uses.objects ? 2 : 1);
  const priority = int(1, 6);
  const arrivals = randomArrivals(plan, period);
  const useful = [0, 1].slice(int(0, 2));
  const isThreaded = uses.threads && chance(0.6);
  return {
    name: `task${index}`,
    ...arrivals,
    deadline: maybe(0.9, () =>
      pick([period, period, int(period >> 1, period), int(period, 2 * period)]),
    ),
    offset: int(0, 20),
    jitter: maybe(uses.jitter ? 0.6 : 0, () => int(1, 30)),
    priority,
    threshold: maybe(preemption === 'threshold' ? 0.7 : 0, () => priority + int(0, 3)),
    region: maybe(preemption === 'floating' ? 0.8 : 0, () => int(1, 8)),
    onMiss: maybe(0.1, () => pick(['abort', 'skip-next'])),
    ...(uses.policing &&
      chance(0.5) && { budget: int(3, 25), onOverrun: pick(['report', 'demote', 'abort']) }),
    blocks: maybe(uses.blocks && !isThreaded ? 0.8 : 0, () => ({
      useful,
      evicting: [...useful, ...[0, 1].slice(0, 2 - useful.length - int(0, 1))],
    })),
    threads: isThreaded ? int(2, 3) : undefined,
    body: randomBody(
      isThreaded
        ? {
            ...plan,
            uses: { ...uses, locks: false, suspension: false, masks: false, objects: false },
          }
        : plan,
    ),
  };
}

/** The longest computing of a body. A budget of just that is the tightest. */
function demandOf(body, functions) {
  const of = (inner) => demandOf(inner, functions);
  const ofStep = ({ compute = 0, loop = 1, body = [], branch = [[]], call }) =>
    compute +
    [loop].flat().at(-1) * of(body) +
    Math.max(...branch.map(of)) +
    (call ? of(functions[call].body) : 0);
  return body.reduce((sum, step) => sum + ofStep(step), 0);
}

function randomArrivals({ dice: { int, chance }, uses }, period) {
  if (uses.bursts && chance(0.6)) {
    let time = 0;
    const arrivals = Array.from({ length: int(2, 5) }, () => (time += int(0, period)));
    return chance(0.5)
      ? { arrivals }
      : { arrivals, minInterarrival: period, enforceInterarrival: true };
  }
  if (chance(0.1)) return { arrivals: { uniform: [period, 2 * period] } };
  return chance(0.5)
    ? { period }
    : { minInterarrival: period, arrivals: { uniform: [period, period + int(0, 20)] } };
}

function servedTask(plan, server, index) {
  const { int, maybe } = plan.dice;
  return {
    name: `soft${index}`,
    ...(plan.dice.chance(0.7)
      ? { arrivals: { uniform: [int(1, 20), int(20, 120)] } }
      : { minInterarrival: int(10, 80) }),
    deadline: maybe(0.3, () => int(10, 100)),
    server,
    body: randomBody(plan),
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
