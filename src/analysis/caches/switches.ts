import type { Model } from '../../model/model.js';
import { longestPath, statementsOf, type Statement } from '../../model/program.js';
import type { Task } from '../../model/task.js';
import type { Ticks } from '../../model/time.js';
import type { Blocking, Contribution, View } from '../extension.js';

/** Statements whose effect on the order of jobs is allowed for here. */
const UNDERSTOOD = new Set<string>([
  ...['compute', 'loop', 'branch', 'call', 'point', 'signal', 'suspend', 'mask', 'unmask'],
  ...['read', 'write', 'load', 'store', 'lock', 'unlock'],
]);

/** Protocols under which a job that has started never waits for a lock. */
const NEVER_WAITING = new Set(['npcs', 'icpp', 'srp']);

/** The ways in which a scenario's jobs can take the processor from each other. */
export class Switches {
  readonly tasks: readonly Task[];
  private readonly kinds: readonly ReadonlySet<Statement['kind'] | 'lock'>[];
  private readonly waits: readonly number[];

  constructor(private readonly model: Model) {
    this.tasks = model.tasks;
    this.kinds = model.tasks.map(({ body }) => new Set(statementsOf(body).map(({ kind }) => kind)));
    const locksWait = !NEVER_WAITING.has((model.locking as { protocol: string }).protocol);
    const isWait = (kind: string): boolean => kind === 'suspend' || (locksWait && kind === 'lock');
    this.waits = model.tasks.map(({ body }) => longestPath(body, ({ kind }) => +isWait(kind)));
  }

  /** What else takes the processor from a job, in ways that are not counted. */
  uncovered(): string[] {
    const { scheduler, servers, platform, tasks } = this.model;
    const kinds = new Set(this.kinds.flatMap((kinds) => [...kinds]));
    const priorities = tasks.filter(({ role }) => role === 'task').map(({ priority }) => priority);
    const takesTurns =
      scheduler.withinLevel === 'round-robin' &&
      (scheduler.policy !== 'fp' || new Set(priorities).size < priorities.length);
    const demotes = platform.limits.some(({ onOverrun }) => onOverrun === 'demote');
    return [
      ...[...kinds].filter((kind) => !UNDERSTOOD.has(kind)).map((kind) => `${kind} statements`),
      ...(servers.length > 0 ? ['servers'] : []),
      ...(takesTurns ? ['round robin within a level'] : []),
      ...(demotes ? ['demotion on overrun'] : []),
      ...(kinds.has('lock') && kinds.has('suspend') ? ['both locks and self-suspension'] : []),
    ];
  }

  /** How often one job can give up the processor in mid-course. */
  waitsOf({ index }: Task): number {
    return this.waits[index]!;
  }

  /** Whether a job in the window runs on only when all that preempted it have ended. */
  areNested({ contenders }: View): boolean {
    return contenders.every((task) => this.waitsOf(task) === 0);
  }

  /** Whether a job can hold the processor against a more urgent one, apart from locks and stalls. */
  hasStretches(task: Task): boolean {
    const { scheduler, platform } = this.model;
    if (this.kinds[task.index]!.has('mask')) return true;
    if (task.role === 'handler') return !platform.interruptNesting;
    if (scheduler.preemption !== 'threshold') return scheduler.preemption !== 'full';
    return platform.limits[task.index]!.threshold > task.priority;
  }

  /** Whether a job that the window does not count can run in it. */
  canBlockFromOutside(task: Task, { contenders }: View): boolean {
    const isCounted = this.model.scheduler.policy === 'fp' && contenders.includes(task);
    return !isCounted && (this.locks(task) || this.hasStretches(task));
  }

  /** Whether such a job can be preempted by this task while it blocks. */
  isPreemptedBlocker(task: Task, preempter: Task, view: View): boolean {
    if (!this.canBlockFromOutside(task, view)) return false;
    const isThreshold = this.model.scheduler.preemption === 'threshold';
    return preempter.role === 'handler' || isThreshold || this.locks(task);
  }

  /** Blocking by locks, for the time that hardware can add to each task's critical sections. */
  lockBlocking(
    cause: string,
    added: (task: Task) => Ticks,
  ): Pick<Contribution, 'blocking' | 'blockingWithin'> {
    const lockers = this.tasks.filter((task) => this.locks(task) && added(task) > 0);
    if (lockers.length === 0) return {};
    const isOnce = this.waits.every((waits) => waits === 0);
    const term = (task: Task): Blocking => {
      const group = isOnce ? cause : `${cause} ${task.name}`;
      return { cause, time: added(task), by: task.name, group };
    };
    const isBelow = (locker: Task, task: Task): boolean =>
      locker.role === task.role ? locker.priority < task.priority : locker.role === 'task';
    return {
      blocking: (task) => lockers.filter((locker) => isBelow(locker, task)).map(term),
      blockingWithin: (length) =>
        lockers.filter(({ deadline = Infinity }) => deadline > length).map(term),
    };
  }

  private locks({ index }: Task): boolean {
    return this.kinds[index]!.has('lock');
  }
}
