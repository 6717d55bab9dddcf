import type { Statement } from '../../model/program.js';
import { NEVER } from '../../model/time.js';
import { EXTENSIONS } from '../families.js';
import { tickDelay } from './arrivals.js';
import { Tier, type System } from './system.js';

const CORE_STATEMENTS = 'compute suspend point signal loop branch call mask unmask'.split(' ');
const COVERED = new Set([...CORE_STATEMENTS, ...EXTENSIONS.flatMap(({ covers = [] }) => covers)]);

const POLICIES = ['fp', 'edf', 'csd', 'fifo', 'llf'];

/** Why no bound of this system would be safe. Empty if the analysis covers it. */
export function gapsIn(system: System): string[] {
  const { policy } = system.model.scheduler;
  if (!POLICIES.includes(policy)) return [`nothing is known about the policy ${policy}`];
  const gaps = system.contributions.flatMap(({ notProved = [] }) => notProved);
  addGapsOfTasks(system, gaps);
  if (policy === 'llf' && system.enter + system.leave > 0) {
    gaps.push('under llf, nothing limits the number of context switches');
  }
  if (system.families.length > 0) addGapsOfCombinations(system, gaps);
  return gaps.length > 1 ? [...new Set(gaps)] : gaps;
}

/** The kinds of statement in these that no family's analysis knows. */
export function uncovered(statements: readonly Statement[]): string[] {
  return statements.map(({ kind }) => kind).filter((kind) => !COVERED.has(kind));
}

function addGapsOfTasks({ loads, model }: System, gaps: string[]): void {
  for (const { job, task, tier, name, due, delay, isDemotable } of loads) {
    if (job.statements.length > 0) {
      for (const kind of uncovered(job.statements)) gaps.push(`no analysis covers "${kind}" steps`);
    }
    if (task?.server !== undefined && tier !== Tier.served) {
      gaps.push(`no analysis covers the server "${task.server}"`);
    }
    if (isDemotable && model.scheduler.policy !== 'fp') {
      gaps.push(`"${name}" can overrun and be demoted, which is covered only under fp`);
    }
    if (due !== undefined && delay === NEVER) {
      gaps.push(`policing can release "${name}" long after its deadline, ahead of all other jobs`);
    }
  }
}

/** Combinations in which the terms of two mechanisms do not simply add up. */
function addGapsOfCombinations(system: System, gaps: string[]): void {
  const { model, loads, contributions, families, hasFamilyBlocking } = system;
  const { policy, preemption } = model.scheduler;
  const hasServers = loads.some(({ tier }) => tier === Tier.served);
  const hasThresholds =
    preemption === 'threshold' &&
    model.tasks.some(({ index, priority }) => model.platform.limits[index]!.threshold > priority);
  const canRunOn = loads.some(({ job }) => job.stretch > job.indivisible);
  const canBeDisturbed =
    preemption === 'points' ||
    model.platform.interrupts.length > 0 ||
    loads.some(({ job }) => job.suspensions > 0);

  contributions.forEach((family, at) => {
    const refuse = (other: string): number =>
      gaps.push(`the analysis does not cover ${families[at]} together with ${other}`);
    const blocks = (family.blocking ?? family.blockingWithin) !== undefined;
    const grows = (family.interference?.length ?? 0) > 0;
    const serves = (family.served?.length ?? 0) > 0;
    const isOrdered = policy === 'fp' || policy === 'edf';
    if ((blocks || serves || (grows && policy === 'llf')) && !isOrdered) refuse(policy);
    if (blocks && policy === 'edf' && family.blockingWithin === undefined) refuse('edf');
    if (blocks && policy === 'fp' && family.blocking === undefined) refuse('fp');
    if (blocks && policy === 'edf' && model.tasks.some((task) => tickDelay(task, model) > 0)) {
      refuse('releases that wait for a tick under edf');
    }
    if ((blocks || grows) && hasThresholds) refuse('preemption thresholds');
    if ((blocks || grows) && loads.some(({ isDemotable }) => isDemotable)) refuse('demotion');
    if (grows && policy === 'fp' && loads.some(({ turns }) => turns > 0)) refuse('round robin');
    if (grows && family.costOfStatement === undefined && canRunOn && canBeDisturbed) {
      refuse('non-preemptive stretches that can be disturbed');
    }
    if ((blocks || serves) && model.platform.tick?.dispatch === 'idling') refuse('idling dispatch');
  });
  if (hasServers && loads.some(({ job }) => job.dearestPoint > 0) && hasFamilyBlocking) {
    gaps.push('the analysis does not cover the costs of points together with servers and locks');
  }
}
