import type { Model } from '../../model/model.js';
import { statementsOfKind } from '../../model/program.js';
import type { Task } from '../../model/task.js';
import type { Ticks } from '../../model/time.js';
import { mostOf, sumOf } from '../core/contributions.js';
import { pointCost } from '../core/job-profile.js';
import { queueCharges, times } from '../core/kernel-costs.js';
import type { Interference, NamedTest } from '../extension.js';

/** The fully preemptive baseline of Bertogna et al. (2011, §7.2), which prints no formula for it. */
export const preemptAnywhere: NamedTest = {
  summary: 'full preemption, each costing as much as the dearest point of a task that it can hit',
  policies: ['fp', 'edf'],
  accepts: ['limited preemption'],
  run(model, tools) {
    const dearest = model.tasks.map(({ body }) =>
      mostOf(statementsOfKind(body, 'point'), pointCost),
    );
    const preemptions: Interference = {
      cause: 'preemption',
      alternatives: [
        ({ contenders, canPreempt }) => {
          const costs = contenders.map((preempter) =>
            mostOf(contenders, (victim) =>
              canPreempt(preempter, victim) ? dearest[victim.index]! : 0,
            ),
          );
          return ({ jobs }) =>
            sumOf([...costs.keys()], (at) => times(jobs(contenders[at]!), costs[at]!));
        },
      ],
    };
    const scheduler = { ...model.scheduler, preemption: 'full' as const };
    const analysis = tools.analyze(
      { ...model, scheduler },
      { caches: { interference: [preemptions] } },
    );
    const transformed = model.scheduler.preemption !== 'full';
    const edits = transformed ? [{ path: ['scheduler', 'preemption'], value: 'full' }] : [];
    return { ...analysis, inexact: undefined, edits, transformed };
  },
};

/** The paper's allowance for blocking calls besides the one that ends each job. */
const CALLS_PER_JOB = 1.5;

/** Δt = 1.5(Δb + Δu + 2Δs), by task index (Zuberi and Shin 2001, §5.1). */
export function schedulerTimes(model: Model): Ticks[] {
  return queueCharges(model).map(({ ready, unready }) =>
    Math.ceil(CALLS_PER_JOB * (ready + unready)),
  );
}

/** With every deadline of a lower EDF queue checked, where §5.7 checks only the first of each task. */
export const emeralds: NamedTest = {
  summary: 'the test of EMERALDS, which adds 1.5 blocks and unblocks to each job',
  policies: ['fp', 'edf', 'csd'],
  accepts: ['kernel costs'],
  unsafe: 'it leaves out the queue operations of less urgent tasks, which delay a job too',
  run(model, tools) {
    const added = schedulerTimes(model);
    const cost = ({ index }: Task): { cause: string; time: Ticks }[] => [
      { cause: 'scheduler', time: added[index]! },
    ];
    const platform = { ...model.platform, queues: undefined };
    return tools.analyze({ ...model, platform }, { caches: { cost } });
  },
};
