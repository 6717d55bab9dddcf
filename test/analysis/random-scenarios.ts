import { randomInteger, randomStream } from '../../src/model/random.js';

export const MECHANISMS = [
  'jitter',
  'ties',
  'bodies',
  'suspension',
  'preemption',
  'costs',
  'queues',
  'tick',
  'idling',
  'interrupts',
  'masks',
  'triggers',
  'policing',
  'irregular',
  'misses',
];

export function dice(...labels) {
  const random = randomStream(1, ...labels);
  const between = (min, max) => randomInteger(random, min, max);
  const chance = (share) => random() < share;
  const oneOf = (...items) => items[between(0, items.length - 1)];
  const several = (min, max, make) =>
    Array.from({ length: between(min, max) }, (_, at) => make(at));
  return { between, chance, oneOf, several };
}

/** A small scenario that uses these mechanisms. Its times are short, so that events often tie. */
export function randomScenario(seed, policy, mechanisms) {
  const die = dice(seed, policy, ...mechanisms);
  const { between, chance, oneOf, several } = die;
  const has = (mechanism) => mechanisms.includes(mechanism);
  const heavy = ['costs', 'queues', 'tick', 'idling', 'interrupts', 'suspension'].filter(
    has,
  ).length;
  const preemption = has('preemption')
    ? oneOf('none', 'points', 'floating', 'quantum', policy === 'fp' ? 'threshold' : 'points')
    : 'full';
  const count = between(2, 4);
  const slow = count * (between(3, 6) + between(2, 5) * heavy);
  const tasks = several(count, count, (at) => randomTask(die, has, at, slow, preemption));
  const scheduler = { policy, preemption };
  const platform = {};
  const document = { seed, horizon: 150 * slow, scheduler, platform, tasks };

  if (preemption === 'quantum') {
    Object.assign(scheduler, {
      quantum: between(1, 4),
      quantumMode: oneOf('grid', 'per-dispatch'),
    });
  }
  if (policy === 'csd') scheduler.layers = oneOf([], [1], [2], [1, 1], [count]);
  if (policy === 'llf' && chance(0.5)) scheduler.timeSlice = between(1, 2);
  if (policy === 'fp' && has('ties') && chance(0.5)) {
    Object.assign(scheduler, { withinLevel: 'round-robin', timeSlice: between(1, 3) });
  }
  const cost = () => oneOf(0, 0, 1, 1, 2);
  const costs = (...keys) => Object.fromEntries(keys.map((key) => [key, cost()]));
  if (has('costs')) {
    platform.overheads = costs(
      'contextSwitch',
      'switchIn',
      'switchOut',
      'schedulerCall',
      'release',
    );
  }
  if (has('queues')) {
    const queue = () => ({ ...costs('block', 'unblock'), select: { perLevel: oneOf(0, 0, 1) } });
    const counts = oneOf('all', 'ready');
    platform.queues = { byDeadline: queue(), byPriority: queue(), perQueue: oneOf(0, 1), counts };
  }
  if (has('tick') || has('idling')) {
    platform.tick = {
      period: between(3, 7),
      cost: between(0, 1),
      dispatch: has('idling') ? 'idling' : 'immediate',
      ...(chance(0.5) && costs('firstRelease', 'nextRelease', 'sporadicArrival')),
    };
  }
  if (has('interrupts')) {
    document.interrupts = several(1, 3, (at) => randomSource(die, has, at, slow));
    platform.interruptNesting = chance(0.6);
  }
  if (has('triggers')) {
    const source = has('interrupts') && chance(0.5) ? 'irq0' : 'event';
    const { body } = oneOf(...tasks);
    if (source === 'event') body.splice(between(0, body.length), 0, { signal: 'event' });
    const deadline = between(slow, 3 * slow);
    tasks.push({
      name: 'heard',
      releasedBy: source,
      wcet: between(0, 2),
      priority: between(0, 9),
      deadline,
    });
  }
  return document;
}

function randomTask(die, has, at, slow, preemption) {
  const { between, chance, oneOf, several } = die;
  const period = between(Math.ceil(slow / 2), 3 * slow);
  const priority = has('ties') ? between(1, 2) : 2 * at + 1;
  const task = { name: `t${at}`, priority, body: randomBody(die, has, preemption, 0) };
  if (chance(0.5)) task.deadline = between(2, 2 * period);
  const kind = has('irregular') ? between(0, 4) : between(0, 2);
  const listed = (least) => {
    let time = 0;
    return several(1, 40, () => (time += between(least, 2 * period)));
  };
  if (kind === 0) Object.assign(task, { period, offset: oneOf(0, between(0, period)) });
  else if (kind === 1) Object.assign(task, { minInterarrival: period, offset: between(0, 3) });
  else if (kind === 2) {
    task.minInterarrival = period;
    task.arrivals = { uniform: [period, period + 2] };
    task.deadline ??= period;
  } else task.arrivals = kind === 3 ? listed(0) : { uniform: [period, 2 * period] };
  if (has('jitter') && chance(0.6)) {
    task.jitter = between(1, period + 2);
    if (chance(0.5)) task.releaseDelays = several(2, 5, () => oneOf(0, task.jitter));
  }
  if (preemption === 'floating') task.region = between(0, 4);
  if (preemption === 'threshold') task.threshold = priority + between(0, 5);
  if (has('policing') && chance(0.5)) {
    Object.assign(task, { budget: between(1, 5), onOverrun: oneOf('report', 'demote', 'abort') });
  }
  if (has('policing') && kind === 2 && chance(0.6)) {
    task.enforceInterarrival = true;
    task.arrivals = oneOf(listed(1), { uniform: [1, 2 * period] });
  }
  if (has('misses')) task.onMiss = oneOf('continue', 'abort', 'skip-next');
  return task;
}

function randomBody(die, has, preemption, depth) {
  const { between, chance, oneOf, several } = die;
  const compute = (least) => {
    const time = between(least, 3);
    const varies = has('bodies') && time > 0 && chance(0.3);
    return varies
      ? { compute: time, execution: several(1, 3, () => between(0, time + 1)) }
      : { compute: time };
  };
  const statement = () => {
    if (has('suspension') && chance(0.25)) return { suspend: between(0, 6) };
    if (preemption === 'points' && chance(0.4)) return { point: between(0, 2) };
    if (has('masks') && chance(0.3))
      return { mask: oneOf('all', 'deferred', 1, 2), body: [compute(0)] };
    if (!has('bodies') || depth > 0 || chance(0.7)) return compute(has('bodies') ? 0 : 1);
    const inner = () => randomBody(die, has, preemption, depth + 1);
    return chance(0.5)
      ? { branch: [inner(), inner()] }
      : { loop: [between(0, 1), 2], body: [{ compute: 1 }, ...inner()] };
  };
  return several(1, preemption === 'points' ? 5 : 3 - depth, statement);
}

function randomSource({ between, chance, oneOf }, has, at, slow) {
  const gap = between(slow, 3 * slow);
  const source = { name: `irq${at}`, level: between(1, 3) };
  Object.assign(
    source,
    oneOf({ period: gap, offset: between(0, 9) }, { arrivals: { uniform: [gap, gap + 3] } }),
  );
  const work = { compute: between(0, 3) };
  source.body = has('masks') && chance(0.3) ? [{ mask: oneOf('all', 2, 3), body: [work] }] : [work];
  if (chance(0.3)) source.throttle = between(2, 2 * gap);
  if (chance(0.15) && source.arrivals) source.arrivals = { uniform: [oneOf(0, 1), 2 * gap] };
  if (chance(0.5)) {
    const as = oneOf('softirq', 'epilogue', 'thread');
    const thread = as === 'thread' && { priority: between(0, 9), deadline: oneOf(undefined, gap) };
    source.deferred = { as, wcet: between(0, 2), napi: chance(0.4), ...thread };
  }
  return source;
}
