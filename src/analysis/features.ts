import type { Model } from '../model/model.js';
import { largestDemand, type Task } from '../model/task.js';
import { statementsOf } from '../model/program.js';
import { policingDelay } from './core/arrivals.js';
import { contributionsTo } from './core/contributions.js';
import { uncovered } from './core/coverage.js';
import { hasKernelCosts } from './core/kernel-costs.js';
import { mayEndInNoTime } from './core/regions.js';
import type { Feature, NamedTest } from './extension.js';

/** Why a named test does not apply to the model. Empty if it does. */
export function misfitsOf(name: string, { policies, accepts }: NamedTest, model: Model): string[] {
  const { policy } = model.scheduler;
  if (!policies.includes(policy)) return [`${name} is a test for ${policies.join(' or ')} only`];
  const { features, unknown } = featuresOf(model);
  const refused = [...features].filter((feature) => !accepts.includes(feature));
  return [
    ...refused.map((feature) => `${name} does not cover ${feature}`),
    ...[...unknown].map((kind) => `no analysis covers "${kind}" steps`),
  ];
}

function featuresOf(model: Model): { features: Set<Feature>; unknown: Set<string> } {
  const { platform, scheduler, tasks } = model;
  const features = new Set<Feature>(contributionsTo(model).families);
  const unknown = new Set<string>();
  if (hasKernelCosts(model)) features.add('kernel costs');
  if (platform.tick !== undefined) features.add('a tick');
  if (platform.interrupts.length > 0) features.add('interrupts');
  if (scheduler.preemption !== 'full') features.add('limited preemption');
  for (const task of tasks) {
    if (task.role === 'task') addTiming(task, model, features);
    addWork(task, model, features, unknown);
  }
  return { features, unknown };
}

function addTiming(task: Task, model: Model, features: Set<Feature>): void {
  const { jitter, period, deadline, arrivals, server } = task;
  if (jitter > 0) features.add('jitter');
  if (period === undefined || arrivals.kind === 'triggered' || policingDelay(task, model) > 0) {
    features.add('irregular arrivals');
  }
  if (deadline === undefined) features.add('tasks without deadlines');
  else if (deadline > (period ?? Infinity)) features.add('deadlines beyond periods');
  if (server !== undefined) features.add('servers');
}

function addWork(task: Task, model: Model, features: Set<Feature>, unknown: Set<string>): void {
  const { body, wcet, index } = task;
  const statements = body.length === 1 && body[0]!.kind === 'compute' ? body : statementsOf(body);
  let canOverrun = false;
  for (const statement of statements) {
    if (statement.kind === 'suspend' && statement.time > 0) features.add('self-suspension');
    if (statement.kind === 'mask') features.add('masking');
    if (statement.kind === 'compute')
      canOverrun ||= (statement.execution?.max ?? 0) > statement.time;
  }
  for (const kind of uncovered(statements)) unknown.add(kind);
  const { budget = Infinity, onOverrun } = model.platform.limits[index]!;
  const demand = canOverrun ? largestDemand(body) : wcet;
  // A section can be redone, and a last step can still be to come when the budget is spent.
  const passesBudget =
    demand > budget ||
    (demand === budget && mayEndInNoTime(body, false)) ||
    (budget < Infinity && statements.some(({ kind }) => kind === 'lock'));
  if (demand > wcet || (passesBudget && onOverrun === 'abort')) features.add('overruns');
  if (passesBudget && onOverrun === 'demote') features.add('demotion');
}
