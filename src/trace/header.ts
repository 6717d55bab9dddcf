import type { Model } from '../model/model.js';
import type { Task } from '../model/task.js';
import type { Ticks, Timebase } from '../model/time.js';

export type TracedTask = Pick<
  Task,
  'name' | 'role' | 'period' | 'deadline' | 'offset' | 'jitter' | 'wcet' | 'priority' | 'server'
>;

/** What a trace says of itself in its `meta` rows: all that is needed to read its events. */
export interface TraceHeader {
  readonly timebase: Timebase;
  readonly horizon: Ticks;
  readonly policy: string;
  readonly tasks: readonly TracedTask[];
}

export function headerOf({ timebase, scheduler, tasks }: Model, horizon: Ticks): TraceHeader {
  return { timebase, horizon, policy: scheduler.policy, tasks };
}
