import type { Report } from '../../kernel/ports.js';
import type { Column } from '../../model/table.js';
import type { Task } from '../../model/task.js';
import type { SharedCache } from './shared-cache.js';

const TASK_AND_CACHE: readonly Column[] = [
  { key: 'task', title: 'task', type: 'text' },
  { key: 'cache', title: 'cache', type: 'text' },
];

const COUNTS: readonly Column[] = [
  ...TASK_AND_CACHE,
  { key: 'hits', title: 'hits', type: 'count' },
  { key: 'misses', title: 'misses', type: 'count' },
  { key: 'preemptionMisses', title: 'from preemption', type: 'count' },
  { key: 'writeBacks', title: 'write-backs', type: 'count' },
];

const EVICTIONS: readonly Column[] = [
  ...TASK_AND_CACHE,
  { key: 'by', title: 'evicted by', type: 'text' },
  { key: 'misses', title: 'misses', type: 'count' },
];

const sum = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);

export function reportCaches(caches: readonly SharedCache[], tasks: readonly Task[]): Report {
  const uses = tasks.flatMap(({ index, name: task }) =>
    caches.flatMap(({ name: cache, counts }) =>
      counts.has(index) ? { task, cache, ...counts.get(index)! } : [],
    ),
  );
  const rows = uses.map(({ caused, ...use }) => ({
    ...use,
    preemptionMisses: sum(caused.values()),
  }));
  const evictions = uses.flatMap(({ task, cache, caused }) =>
    [...caused]
      .sort(([a], [b]) => a - b)
      .map(([culprit, misses]) => ({ task, cache, by: tasks[culprit]!.name, misses })),
  );
  return {
    totals: { cacheMisses: sum(rows.map(({ misses }) => misses)) },
    tables: [
      { key: 'caches', title: 'Caches', columns: COUNTS, rows },
      {
        key: 'cacheEvictions',
        title: 'Misses caused by preemption',
        columns: EVICTIONS,
        rows: evictions,
      },
    ],
  };
}
