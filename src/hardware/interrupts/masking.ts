import type { Context, Mechanism } from '../../kernel/ports.js';
import { statementsOfKind } from '../../model/program.js';

/** Masked sections. Level 0 is PURE's guard: handlers run, but their epilogues wait. */
export function masking({ kernel, model }: Context): Mechanism[] {
  if (!model.tasks.some(({ body }) => statementsOfKind(body, 'mask').length > 0)) return [];
  /** For each task, the levels in force in its open sections, innermost last. */
  const levels = model.tasks.map((): number[] => []);
  return [
    {
      steps: {
        mask(job, { level }, won) {
          if (!won) return false;
          const open = levels[job.task.index]!;
          open.push(Math.max(level, open.at(-1) ?? level));
          kernel.emit('mask', job, level === Infinity ? 'all' : `${level}`);
          return true;
        },
        unmask(job) {
          levels[job.task.index]!.pop();
          kernel.emit('unmask', job);
          kernel.dispatcher.reschedule();
          return true;
        },
      },
      mayPreempt: (running) => levels[running.task.index]!.length === 0,
      mayInterrupt: (running, level) => level > (levels[running.task.index]!.at(-1) ?? -1),
      ended: (job) => (levels[job.task.index]!.length = 0),
    },
  ];
}
