import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Context, Mechanism, Report, StepHandlers } from '../../kernel/ports.js';
import type { StackCacheModel } from '../../model/caches.js';
import { hasFrames } from '../../model/stack-cache/flow-graph.js';
import type { Column } from '../../model/table.js';
import { StackContext, Switcher } from './contexts.js';

/** By task index. A task with no frames has none, and leaves the cache alone. */
type Contexts = readonly (StackContext | undefined)[];

const COLUMNS: readonly Column[] = [
  { key: 'task', title: 'task', type: 'text' },
  ...['spilled', 'filled', 'saved', 'restored'].map((key): Column => ({
    key,
    title: key,
    type: 'count',
  })),
];

/** The stack cache and its preemption mechanisms (Naji, Abbaspour, Brandner and Jan 2018). */
export function stackCache({ kernel, model }: Context): Mechanism[] {
  const settings = model.caches.stack;
  if (settings === undefined) return [];
  const contexts = kernel.jobs.map((job) =>
    hasFrames(job.task.body) ? new StackContext(job, settings) : undefined,
  );
  return [
    switching(kernel, settings, contexts),
    { steps: instructions(kernel, settings, contexts), report: () => report(contexts) },
  ];
}

function switching(kernel: Kernel, settings: StackCacheModel, contexts: Contexts): Mechanism {
  const switcher = new Switcher(kernel, settings);
  /** The jobs that had to make room for each handler. They go on with no context switch. */
  const displaced = new Map<Job, StackContext | undefined>();
  const { dispatcher } = kernel;
  return {
    switchedOut(job, next) {
      const context = contexts[job.task.index];
      if (context !== undefined && settings.mechanism !== 'virtual') switcher.save(context, next);
    },
    switchedIn(job) {
      const context = contexts[job.task.index];
      if (context !== undefined) switcher.bringIn(context);
    },
    interrupted(_job, handler) {
      const context = contexts[handler.task.index];
      if (context !== undefined) displaced.set(handler, switcher.bringIn(context));
    },
    ended(job) {
      const context = contexts[job.task.index];
      if (context === undefined) return;
      switcher.discard(context);
      const beneath = displaced.get(job);
      displaced.delete(job);
      if (beneath?.saved === undefined) return;
      if (beneath.job.isHandler || beneath.job === dispatcher.current) switcher.bringIn(beneath);
    },
  };
}

/** An instruction that moves blocks cannot be interrupted, so it waits for the decision. */
function instructions(kernel: Kernel, settings: StackCacheModel, contexts: Contexts): StepHandlers {
  const ensure = (context: StackContext, blocks: number, won: boolean): boolean => {
    const missing = context.stack.fillFor(blocks);
    if (!won && missing * settings.fill > 0) return false;
    context.stack.ensure(blocks);
    context.blocks.filled += missing;
    kernel.stall(context.job, 'stack-fill', missing * settings.fill);
    return true;
  };
  return {
    enter(job, step, won) {
      const context = contexts[job.task.index];
      if (context === undefined) return true;
      const spilled = context.stack.spillFor(step.routine.frame);
      if (!won && spilled * settings.spill > 0) return false;
      context.stack.reserve(step.routine.frame);
      context.control = step;
      context.blocks.spilled += spilled;
      kernel.stall(job, 'stack-spill', spilled * settings.spill);
      return true;
    },
    leave(job, { routine }) {
      const context = contexts[job.task.index];
      if (context === undefined) return true;
      context.stack.free(routine.frame);
      context.control = undefined;
      return true;
    },
    returned(job, step, won) {
      const context = contexts[job.task.index];
      if (context === undefined) return true;
      if (!ensure(context, step.caller?.frame ?? 0, won)) return false;
      context.control = step;
      return true;
    },
    // The slot is in the cache, unless a restart has taken the job back to an earlier instruction.
    load: (job, { slot }, won) => ensure(contexts[job.task.index]!, slot + 1, won),
    store(job, { slot }, won) {
      const context = contexts[job.task.index]!;
      if (!ensure(context, slot + 1, won)) return false;
      context.stack.store(slot);
      return true;
    },
  };
}

function report(contexts: Contexts): Report {
  const used = contexts.filter((context) => context !== undefined);
  const rows = used.map(({ job, blocks }) => ({ task: job.task.name, ...blocks }));
  const counts = used.flatMap(({ blocks }) => Object.values(blocks));
  return {
    totals: { stackTransfers: counts.reduce((sum, count) => sum + count, 0) },
    tables: [{ key: 'stackCache', title: 'Stack cache, in blocks', columns: COLUMNS, rows }],
  };
}
