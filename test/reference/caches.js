// The slow, obvious twin of the caches: lists of lines, and a schedule played a tick at a time.

export class NaiveCache {
  constructor({ sets, ways = 1, replacement = 'lru' }) {
    Object.assign(this, { ways, replacement });
    this.sets = Array.from({ length: sets }, () => []);
  }

  /** Each set lists its lines from the next to be evicted. */
  access(line, isWrite) {
    const set = this.sets[line % this.sets.length];
    const entry = set.find((held) => held.line === line);
    if (entry === undefined) {
      const victim = set.length === this.ways ? set.shift() : undefined;
      set.push({ line, dirty: isWrite });
      return { hit: false, wroteBack: victim?.dirty ?? false };
    }
    entry.dirty ||= isWrite;
    if (this.replacement === 'lru') set.push(...set.splice(set.indexOf(entry), 1));
    return { hit: true };
  }

  copy() {
    return Object.assign(Object.create(NaiveCache.prototype), structuredClone({ ...this }));
  }
}

/** A body of `compute`, `read`, `write` and fixed loops, as single ticks and single accesses. */
function unroll(body, platform) {
  const linesOf = ([from, to], { lineSize }) => [
    ...new Set(Array.from({ length: to - from }, (_, at) => Math.floor((from + at) / lineSize))),
  ];
  return body.flatMap(({ loop, body, compute, code, read, write }) => {
    if (loop !== undefined) return Array(loop).fill(unroll(body, platform)).flat();
    if (compute === undefined) {
      const lines = linesOf(read ?? write, platform.dataCache);
      return lines.map((line) => ({ cache: 'data', line, isWrite: write !== undefined }));
    }
    const lines = code ? linesOf(code, platform.instructionCache) : [];
    return Array.from({ length: compute }, (_, tick) => [
      ...lines
        .filter((_, index) => Math.floor((index * compute) / lines.length) === tick)
        .map((line) => ({ cache: 'instruction', line, isWrite: false })),
      'tick',
    ]).flat();
  });
}

/** Periodic tasks under preemptive fixed priority, the first being the most urgent. */
export function naiveRun({ horizon, platform, tasks }) {
  const settings = { instruction: platform.instructionCache, data: platform.dataCache };
  const caches = {
    instruction: new NaiveCache(settings.instruction),
    data: new NaiveCache(settings.data),
  };
  const counts = new Map();
  const finish = Object.fromEntries(tasks.map(({ name }) => [name, []]));
  const queues = tasks.map(() => []);

  /** Returns the stall. */
  const access = (job, { cache, line, isWrite }) => {
    const key = `${job.task} ${cache}`;
    const zero = { hits: 0, misses: 0, preemptionMisses: 0, writeBacks: 0 };
    const count = counts.get(key) ?? { task: job.task, cache, ...zero };
    counts.set(key, count);
    const { hit, wroteBack } = caches[cache].access(line, isWrite);
    const wouldHit = job.alone[cache].access(line, isWrite).hit;
    count[hit ? 'hits' : 'misses']++;
    if (!hit && wouldHit) count.preemptionMisses++;
    if (wroteBack) count.writeBacks++;
    return hit ? 0 : settings[cache].reload + (wroteBack ? settings[cache].writeBack : 0);
  };
  const isDataHit = (item) =>
    item?.cache === 'data' && caches.data.sets.flat().some(({ line }) => line === item.line);
  const settle = (job, now) => {
    while (isDataHit(job.work[0])) access(job, job.work.shift());
    if (job.work.length > 0) return;
    finish[job.task].push(now);
    job.queue.shift();
  };

  let [running, stall] = [undefined, 0];
  for (let now = 0; now < horizon; now++) {
    tasks.forEach(({ name, period, offset, body }, index) => {
      if (now < offset || (now - offset) % period !== 0) return;
      queues[index].push({ task: name, queue: queues[index], work: unroll(body, platform) });
    });
    while (stall === 0) {
      running = queues.find((queue) => queue.length > 0)?.[0];
      if (running === undefined) break;
      running.alone ??= { instruction: caches.instruction.copy(), data: caches.data.copy() };
      const item = running.work.shift();
      if (item === 'tick') break;
      stall = access(running, item);
      if (stall === 0) settle(running, now);
    }
    if (running === undefined) continue;
    if (stall === 0 || --stall === 0) settle(running, now + 1);
  }
  return { finish, counts: [...counts.values()] };
}
