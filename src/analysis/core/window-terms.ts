import type { Task } from '../../model/task.js';
import { NEVER, type Ticks } from '../../model/time.js';
import type { View, Window } from '../extension.js';
import { isReleasedByTick } from './arrivals.js';
import { sumOf } from './contributions.js';
import { times } from './kernel-costs.js';
import type { Level } from './level.js';
import { canPreempt, runsInBackground } from './preemption.js';
import { leastComputing } from './regions.js';
import type { Source, Span } from './source.js';
import { Tier, type Load, type System } from './system.js';

/** Work in a window that is no whole multiple of one stream's jobs. */
export interface WindowTerm {
  readonly cause: string;
  time(span: Span): Ticks;
}

const NONE: readonly WindowTerm[] = [];

export function windowTerms(level: Level): readonly WindowTerm[] {
  const { system } = level;
  if (system.interference.length === 0) return firstReleases(system);
  const counter = new JobCounter(level);
  return [...firstReleases(system), ...interference(level, counter)];
}

/** The first release of each tick costs more than a further one (Holenderski 2008, eq. 10). */
function firstReleases({ model, loads }: System): readonly WindowTerm[] {
  const { tick } = model.platform;
  if (tick === undefined || tick.firstRelease <= tick.nextRelease) return NONE;
  const released = loads.filter(({ task }) => task !== undefined && isReleasedByTick(task));
  const time = ({ length }: Span): Ticks =>
    (tick.firstRelease - tick.nextRelease) *
    Math.min(
      Math.ceil(length / tick.period),
      sumOf(released, ({ curve, jitter }) => curve.within(length + jitter)),
    );
  return [{ cause: 'release', time }];
}

function interference(level: Level, counter: JobCounter): WindowTerm[] {
  const { system, subject } = level;
  const { loads } = system;
  const view: View = {
    task: subject.task,
    contenders: system.model.tasks.filter((task) => counter.runsInWindow(task)),
    canPreempt: (one, other) => canPreempt(system, loads[one.index]!, loads[other.index]!),
    releasesWithin: ({ index }, length) =>
      loads[index]!.curve.within(length && length + loads[index]!.jitter),
    responseOf: ({ index }) => loads[index]!.response,
  };
  return system.interference.map(({ cause, alternatives }) => {
    const bounds = alternatives.map((prepare) => prepare(view));
    const time = (span: Span): Ticks => {
      const window: Window = {
        length: span.length,
        jobs: (task) => counter.jobs(task, span),
        budgets: (server) => counter.budgets(server, span),
      };
      // Infinitely many jobs at no cost each is not a number, and bounds nothing.
      const totals = bounds.map((bound) => bound(window));
      return Math.min(...totals.filter((total) => !Number.isNaN(total)));
    };
    return { cause, time };
  });
}

/** Counts the jobs that run in a window, task by task. */
class JobCounter {
  private readonly sources = new Map<Load | string, Source>();
  private readonly leastJobs = new Map<string, Ticks>();

  constructor(private readonly level: Level) {
    for (const source of level.sources) this.sources.set(source.origin, source);
  }

  runsInWindow({ index }: Task): boolean {
    const { system, subject } = this.level;
    const load = system.loads[index]!;
    if (load === subject || this.sources.has(load)) return true;
    if (subject.tier === Tier.handlers) return false;
    // A handler can disturb a job in the middle of the stretch with which it blocks.
    const isDisturbed = load.job.stretch > 0 && system.model.platform.interrupts.length > 0;
    return load.tier === Tier.served || isDisturbed;
  }

  jobs(task: Task, span: Span): number {
    const { system, subject } = this.level;
    const load = system.loads[task.index]!;
    if (load === subject) return span.ownJobs;
    if (!this.runsInWindow(task)) return 0;
    if (load.tier !== Tier.served) {
      const jobs = this.sources.get(load)?.jobs(span, -Infinity) ?? 0;
      const blocks = load.job.stretch > 0 && system.model.platform.interrupts.length > 0;
      return blocks ? Math.max(jobs, 1 + times(span.ownJobs, subject.job.suspensions)) : jobs;
    }
    if (runsInBackground(load, system.model)) return 0;
    const server = system.loads.find(({ served }) => served.includes(load));
    return server === undefined ? load.curve.within(NEVER) : this.servedBy(server, span);
  }

  budgets(name: string, span: Span): number {
    const { system, subject, fluids } = this.level;
    const load = system.loads.find(({ server }) => server?.name === name);
    if (load === undefined) return 0;
    if (!load.server!.fluid && load === subject) return span.ownJobs;
    if (load !== subject && !fluids.includes(load)) {
      return this.sources.get(load)?.jobs(span, -Infinity) ?? 0;
    }
    return Math.ceil((span.due === NEVER ? span.length : span.due) / load.server!.period) + 1;
  }

  /** A server may have any backlog, but each job that it completes takes some of its budget. */
  private servedBy({ name, job, served }: Load, span: Span): number {
    const budgets = this.budgets(name, span);
    if (budgets === 0) return 0;
    if (!this.leastJobs.has(name)) {
      this.leastJobs.set(name, Math.min(...served.map(({ task }) => leastComputing(task!.body))));
    }
    const completed = Math.floor((budgets * job.computing) / this.leastJobs.get(name)!);
    const ever = sumOf(served, ({ curve }) => curve.within(NEVER));
    return Math.min(completed + 2 * served.length, ever);
  }
}
