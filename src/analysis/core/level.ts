import type { Ticks } from '../../model/time.js';
import type { Term } from '../extension.js';
import { familyBlocking, kernelBlocking } from './blocking.js';
import { mostOf, totalTime } from './contributions.js';
import { burst } from './curves.js';
import { idlingAfter } from './idling.js';
import { times } from './kernel-costs.js';
import { kernelSources } from './kernel-work.js';
import { canPreempt } from './preemption.js';
import { Source } from './source.js';
import { Tier, type Load, type System } from './system.js';
import { windowTerms, type WindowTerm } from './window-terms.js';

/** Safe ways to count, of which neither is always the tighter. */
export interface Variant {
  /** Others' self-suspension counts as computing, and not as jitter (Chen et al. 2019, §4). */
  readonly isOblivious: boolean;
  /** Each preempting job pays for one point, and not each job for all its own. */
  readonly preempterPays: boolean;
}

/** In plain terms: a family's term for each load, and a curve that has no formula. */
const [WINDOW_TERM_WORK, IRREGULAR_WORK] = [8, 30];

const NOTHING: readonly never[] = [];

/** All that can run in a busy window of one load. */
export class Level {
  /** The other loads that can run before it, and the kernel's work. */
  readonly sources: Source[];
  /** Bandwidth servers, which have no jobs to count. */
  readonly fluids: Load[] = [];
  readonly own: Source;
  /** The part of `own.cost` that comes after the job has completed. */
  readonly trailing: Ticks;
  readonly terms: readonly WindowTerm[];
  /** The ticks at the job's end that no source ranked up to `shelter` can come between. */
  readonly lastRegion: Ticks = 1;
  readonly shelter: number = -Infinity;
  /** The work of summing one window. */
  readonly weight: number;
  /** The loads that can only block. */
  readonly lower: Load[] = [];
  private readonly contenders: Load[] = [];
  /** The blocking that can follow each wait for a lock, and each suspension. */
  private afterHold: Ticks = 0;
  private afterSuspension: Ticks = 0;

  constructor(
    readonly system: System,
    readonly subject: Load,
    private readonly variant: Variant,
  ) {
    const { contenders } = this;
    let waits = subject.job.suspensions + subject.job.holds > 0;
    for (const load of system.loads) {
      if (load === subject) continue;
      const contends = isContender(load, subject);
      if (contends ? load.isDemotable : !system.isPlain) this.lower.push(load);
      if (!contends) continue;
      (load.server?.fluid ? this.fluids : contenders).push(load);
      waits ||= load.job.suspensions + load.job.holds > 0;
    }
    if (waits) this.findRenewedBlocking();
    this.sources = contenders.map((load) =>
      system.isPlain && load.tier === subject.tier
        ? (load.source ??= this.sourceOf(load, waits))
        : this.sourceOf(load, waits),
    );
    this.own = this.sourceOf(subject, waits);
    this.trailing = this.trailingCost();
    // Every task's level is kept for its parts, and only blocking needs this list again.
    if (!system.canBlock) contenders.length = 0;
    if (system.hasKernelCosts || system.model.platform.tick !== undefined) {
      this.sources.push(...kernelSources(system));
    }
    this.terms = windowTerms(this);
    this.weight = 4 + WINDOW_TERM_WORK * this.terms.length * system.loads.length;
    for (const { curve } of this.sources) this.weight += curve.period > 0 ? 1 : IRREGULAR_WORK;
    if (this.own.curve.period === 0) this.weight += IRREGULAR_WORK;
    if (subject.job.lastRegion > 0 && !waits) {
      this.shelter = shelterOf(system, subject);
      const sheltered = subject.job.lastRegion + subject.job.finalDispatch;
      if (this.shelter > -Infinity) this.lastRegion = sheltered;
    }
  }

  /** The blocking of a window whose jobs are due by `due`, the subject's own apart if `isOwn`. */
  blocking(due: Ticks, isOwn = true): readonly Term[] {
    const { system, subject } = this;
    if (!system.canBlock) return NOTHING;
    let blockers = this.lower;
    if (subject.due !== undefined) {
      const peers = isOwn ? this.contenders : [...this.contenders, subject];
      const later = peers.filter((load) => load.tier === subject.tier && load.due! > due);
      blockers = [...blockers, ...later];
    }
    return [...kernelBlocking(system, subject, blockers), ...familyBlocking(system, subject, due)];
  }

  /** The most that any window can be blocked by the families' mechanisms. */
  mostFamilyBlocking(): Ticks {
    const { system, subject } = this;
    if (!system.hasFamilyBlocking) return 0;
    const at = (due: Ticks): Ticks => totalTime(familyBlocking(system, subject, due));
    if (subject.due === undefined) return at(Infinity);
    return mostOf(system.loads, ({ due, jitter }) =>
      due === undefined ? 0 : Math.max(at(due), at(due - jitter)),
    );
  }

  private findRenewedBlocking(): void {
    const { system, subject } = this;
    // Under EDF, any task may have a job that is due later.
    const peers = system.loads.filter(
      ({ tier }) => subject.due !== undefined && tier === subject.tier,
    );
    const blockers = [...this.lower, ...(peers.length > 1 ? peers : [])];
    const blocking = totalTime(kernelBlocking(system, subject, blockers));
    this.afterSuspension = blocking + this.mostFamilyBlocking();
    // A holder can free the lock the moment it is dispatched, so it has no head start.
    this.afterHold = blocking + (blockers.some(({ job }) => job.stretch > 0) ? 1 : 0);
  }

  private sourceOf(load: Load, waits: boolean): Source {
    const { system, subject } = this;
    const { job } = load;
    const source = new Source(load, load.curve, load.jitter, job.computing + job.cost);
    if (subject.due !== undefined && load.tier === subject.tier) source.due = load.due!;
    if (load.tier === Tier.handlers) {
      if (!waits && this.staysMasked(load)) source.curve = burst(1);
      return source;
    }
    source.rank = load.rank;
    if (load.task === undefined) return source;
    if (system.canBlock) source.overhead = this.overheadOf(load);
    const isSeenWaiting = load === subject || subject.due !== undefined || this.variant.isOblivious;
    source.waiting = times(job.holds, this.afterHold);
    if (isSeenWaiting) {
      source.waiting += job.suspended + times(job.suspensions, this.afterSuspension);
    }
    if (load.isDemotable && !subject.isDemotable) this.limitToBudget(source, load);
    else if (job.suspensions > 0 && !isSeenWaiting) this.carryOver(source, load);
    source.cost += source.overhead + source.waiting;
    return source;
  }

  /** Switches, queue operations, preemption points and idling for one job. */
  private overheadOf(load: Load): Ticks {
    const { system, subject, variant } = this;
    const { job, turns, ready, unready } = load;
    const waits = job.suspensions + job.holds;
    const pair = system.enter + system.leave;
    // A job that preempts also causes the switch back to its victim.
    const preempts =
      system.model.scheduler.preemption !== 'none' &&
      (load !== subject || load.tier !== Tier.ranked || load.isDemotable);
    const switches = (preempts ? 2 : 1) + 2 * waits + turns;
    const queue = unready + times(waits, ready + unready);
    const points = variant.preempterPays
      ? times(1 + waits + turns, this.dearestVictimPoint(load))
      : job.allPoints;
    const idling = idlingAfter(system, load) * (1 + (turns > 0 ? 1 : 0));
    return times(switches, pair) + queue + points + idling;
  }

  private dearestVictimPoint(preempter: Load): Ticks {
    const { system, subject, contenders } = this;
    // A less urgent job that holds a lock runs in the window too.
    const victims = system.hasFamilyBlocking ? system.loads : [...contenders, subject];
    return mostOf(victims, (victim) => {
      const { dearestPoint } = victim.job;
      const isHit =
        dearestPoint > 0 &&
        (system.hasFamilyBlocking || preempter.turns > 0 || canPreempt(system, preempter, victim));
      return isHit ? dearestPoint : 0;
    });
  }

  private trailingCost(): Ticks {
    const { system, subject } = this;
    if (!system.canBlock || subject.tier === Tier.handlers || subject.task === undefined) return 0;
    const resumesVictim = subject.due !== undefined && system.model.scheduler.preemption !== 'none';
    const idling = idlingAfter(system, subject) / (1 + subject.job.suspensions);
    return system.leave + subject.unready + idling + (resumesVictim ? system.enter : 0);
  }

  /** A job that was waiting when the window began can be any that arrived within its bound. */
  private carryOver(source: Source, load: Load): void {
    const { system } = this;
    const isPure = !system.canBlock && system.families.length === 0 && !load.job.canOverrun;
    const head = isPure && load.response <= load.curve.period ? load.job.computing : 0;
    source.jitter = Math.max(load.jitter, load.response - head);
    source.overhead += load.ready;
  }

  /** Past its budget a job is no rival, but its successors queue behind it and then come at once. */
  private limitToBudget(source: Source, load: Load): void {
    const { limits } = this.system.model.platform;
    if (load.job.stretch === 0 && this.system.model.scheduler.preemption === 'full') {
      source.cost = Math.min(load.job.computing, limits[load.task!.index]!.budget!) + load.job.cost;
    }
    this.carryOver(source, load);
  }

  /** Under NAPI, a source stays masked while its thread cannot run (Baker et al. 2007, §7). */
  private staysMasked(handler: Load): boolean {
    const { system, subject } = this;
    const { interrupts, tick } = system.model.platform;
    const { deferred } = interrupts.find((each) => each.handler === handler.task!.index) ?? {};
    if (!deferred?.napi || system.hasFamilyBlocking || tick?.dispatch === 'idling') return false;
    const thread = system.loads[deferred.task]!;
    const isWaiting = thread.tier !== Tier.served && this.lower.includes(thread);
    return isWaiting && subject !== handler;
  }
}

function isContender(load: Load, subject: Load): boolean {
  if (load.tier === Tier.served) return false;
  if (subject.isDemotable) return true;
  return load.tier === subject.tier ? load.rank >= subject.rank : load.tier > subject.tier;
}

/** The highest rank that cannot preempt a job's last region, or -Infinity if there is no shelter. */
function shelterOf({ model }: System, subject: Load): number {
  if (subject.isDemotable || model.platform.tick?.dispatch === 'idling') return -Infinity;
  if (model.scheduler.preemption !== 'threshold') return Number.MAX_VALUE;
  const { threshold } = model.platform.limits[subject.task!.index]!;
  return threshold > subject.rank ? threshold : -Infinity;
}

/** The variants that can differ for this load. */
export function variantsFor(system: System, subject: Load): readonly Variant[] {
  const { loads, hasFamilyBlocking, interference } = system;
  if (!system.isHolistic && system.model.scheduler.preemption !== 'points') return PLAIN;
  const othersSuspend =
    subject.due === undefined &&
    interference.length === 0 &&
    loads.some((load) => load !== subject && load.job.suspensions > 0);
  const hasPoints = loads.some(({ job }) => job.dearestPoint > 0);
  // Servers preempt too, and have no jobs to pay for it.
  const hasServers = loads.some(({ tier }) => tier === Tier.served);
  const payers = !hasPoints || hasServers ? [false] : hasFamilyBlocking ? [true] : [false, true];
  return (othersSuspend ? [false, true] : [false]).flatMap((isOblivious) =>
    payers.map((preempterPays) => ({ isOblivious, preempterPays })),
  );
}

const PLAIN: readonly Variant[] = [{ isOblivious: false, preempterPays: false }];
