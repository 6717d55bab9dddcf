import { CACHE_NAMES, type CacheModel } from '../../model/caches.js';
import type { Model } from '../../model/model.js';
import { statementsOfKind, type Action } from '../../model/program.js';
import type { Task } from '../../model/task.js';
import { isInterleaved } from '../../model/threads.js';
import type { Ticks } from '../../model/time.js';
import { Classifier, stallOf, visitsOf } from './classify.js';
import { cacheOfSet, largestOf, Layout, sumOf, TooLarge } from './layout.js';
import type { LinesBySet, SetKey } from './layout.js';
import { UsefulBlocks } from './useful-blocks.js';

/** What one task does to the caches, and what it can lose in them. */
export interface Footprint {
  /** The sets that it touches: its evicting blocks. */
  readonly evicting: ReadonlySet<SetKey>;
  /** By set: the most useful blocks at any one place. */
  readonly useful: ReadonlyMap<SetKey, number>;
  /** The most that one preemption can cost it, counting the sets that other tasks touch. */
  readonly longestReload: Ticks;
  readonly longestMiss: Ticks;
  /** The most that a job which is left alone stalls. With block sets, `wcet` holds that. */
  readonly stall: Ticks;
  /** The most that one pass through the statement stalls. */
  stallIn(action: Action): Ticks;
  reloadAt(point: Action): Ticks;
}

export interface Footprints {
  /** By task index. */
  readonly tasks: readonly Footprint[];
  readonly layout: Layout;
  /** The longest that a miss in the set takes. */
  missTime(key: SetKey): Ticks;
}

/** Margins and derivations try copies of a model, which differ in nothing that matters here. */
const known = new WeakMap<CacheModel, { origin: unknown[]; footprints: Footprints | string }>();

/** All tasks' footprints, or why they cannot be found. */
export function footprintsOf(model: Model): Footprints | string {
  const { caches, tasks, threads } = model;
  // A copy of a task keeps the very same path object.
  const origin = tasks.flatMap(({ path, index }) => [path, threads.tasks.get(index)?.count]);
  const key = [threads.scheduler, ...origin];
  const last = known.get(caches)?.origin;
  if (last?.length !== key.length || last.some((item, at) => item !== key[at])) {
    known.set(caches, { origin: key, footprints: guarded(model) });
  }
  return known.get(caches)!.footprints;
}

/** Copies of a statement have the same place. */
function placeOf({ path }: Action): string {
  return JSON.stringify(path);
}

function guarded(model: Model): Footprints | string {
  try {
    return analyse(model);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return 'a body has too many accesses, calls or nested loops for the cache analysis; give the task a wcet and blocks instead';
  }
}

function analyse({ caches, tasks, threads }: Model): Footprints | string {
  const layout = new Layout(caches);
  const touched = tasks.map((task) => linesOfTask(task, new Layout(caches)));
  const all: LinesBySet = new Map();
  const users = new Map<SetKey, number>();
  for (const [key, lines] of touched.flatMap(({ lines }) => [...lines])) {
    for (const line of lines) layout.addLine(all, key, line);
    users.set(key, (users.get(key) ?? 0) + 1);
  }
  const used = new Set([...all.keys()].map(cacheOfSet));
  const fifo = CACHE_NAMES.find(
    (name) => used.has(name) && caches[name]!.replacement === 'fifo' && caches[name]!.ways > 1,
  );
  if (fifo !== undefined) {
    return `the ${fifo} cache is FIFO, where a preemption can cost more than the useful and evicting blocks tell; only LRU and direct-mapped caches are covered`;
  }

  // Any job may find a written line dirty, so each miss that could evict one pays to write it back.
  const written = new Set(touched.flatMap(({ written }) => [...written]));
  const missTime = (key: SetKey): Ticks => {
    const { reload, writeBack, ways } = layout.geometryOf(key);
    return written.has(key) && all.get(key)!.length > ways ? reload + writeBack : reload;
  };
  const lossTime = (key: SetKey): Ticks => (users.get(key)! > 1 ? missTime(key) : 0);
  const footprints = tasks.map((task, index): Footprint => {
    const evicting = new Set(touched[index]!.lines.keys());
    const subject = { task, layout: new Layout(caches), missTime, lossTime };
    if (caches.blocks.has(index)) return { ...fromBlocks(subject), evicting };
    const details = isInterleaved(threads, index)
      ? fromThreads(subject, touched[index]!.lines)
      : fromBody(subject);
    return { ...details, evicting, longestMiss: largestOf(evicting, missTime) };
  });
  return { tasks: footprints, layout, missTime };
}

function linesOfTask(task: Task, layout: Layout): ReturnType<Layout['linesOf']> {
  const found = layout.linesOf(task.body);
  const blocks = layout.caches.blocks.get(task.index);
  for (const line of blocks ? [...blocks.useful, ...blocks.other] : []) {
    layout.addLine(found.lines, layout.keyOf(blocks!.cache, line), line);
  }
  return found;
}

type Details = Omit<Footprint, 'evicting' | 'longestMiss'>;

interface Subject {
  readonly task: Task;
  readonly layout: Layout;
  readonly missTime: (key: SetKey) => Ticks;
  /** The same, or 0 if no other task touches the set. */
  readonly lossTime: (key: SetKey) => Ticks;
}

function fromBlocks({ task, layout, lossTime }: Subject): Omit<Footprint, 'evicting'> {
  const blocks = layout.caches.blocks.get(task.index)!;
  const keys = blocks.useful.map((line) => layout.keyOf(blocks.cache, line));
  const useful = new Map<SetKey, number>();
  for (const key of keys) useful.set(key, (useful.get(key) ?? 0) + 1);
  const longestMiss = largestOf(keys, lossTime);
  return { ...usefulEverywhere(task, useful, lossTime), longestMiss };
}

/** The analysis of threads bounds such a job's own misses. Another thread may want any line. */
function fromThreads({ task, layout, lossTime }: Subject, lines: LinesBySet): Details {
  const useful = new Map<SetKey, number>();
  for (const [key, { length }] of lines) {
    useful.set(key, Math.min(length, layout.geometryOf(key).ways));
  }
  return usefulEverywhere(task, useful, lossTime);
}

function usefulEverywhere(
  { body }: Task,
  useful: Footprint['useful'],
  lossTime: Subject['lossTime'],
): Details {
  const longestReload = sumOf(useful, ([key, count]) => count * lossTime(key));
  const points = statementsOfKind(body, 'point');
  const reloadAt = largestByPlace(points.map((point) => [point, longestReload]));
  return { useful, longestReload, reloadAt, stall: 0, stallIn: () => 0 };
}

function fromBody({ task, layout, missTime, lossTime }: Subject): Details {
  const plan = new Classifier(layout, missTime).plan(task.body);
  const { bySet: useful, longestReload, atPoints } = new UsefulBlocks(plan, layout, lossTime);
  const stallIn = largestByPlace(visitsOf(plan).map((visit) => [visit.action, visit.largestStall]));
  return {
    useful,
    longestReload,
    stall: stallOf(plan),
    stallIn,
    reloadAt: largestByPlace(atPoints),
  };
}

function largestByPlace(times: Iterable<[Action, Ticks]>): (action: Action) => Ticks {
  const largest = new Map<string, Ticks>();
  for (const [action, time] of times) {
    const place = placeOf(action);
    largest.set(place, Math.max(time, largest.get(place) ?? 0));
  }
  return (action) => largest.get(placeOf(action)) ?? 0;
}
