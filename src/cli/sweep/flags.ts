import { resolve } from 'node:path';
import { parseOverride, type Override } from '../../input/overrides.js';
import { InputError } from '../../model/errors.js';
import { checkPlan, type CheckedPlan } from '../../sweep/check.js';
import type { Plan } from '../../sweep/plan.js';
import { isModule } from '../../sweep/read.js';
import { printNotices } from '../exit.js';
import { loadOptionsOf, type ScenarioFlags } from '../options.js';

type Flags = ScenarioFlags & { readonly samples?: string };

export function overridesOf(flags: Flags): Override[] {
  const samples = wholeNumber('samples', flags.samples, Number.MAX_SAFE_INTEGER);
  const set = Object.entries(loadOptionsOf(flags).set ?? {});
  return samples === undefined ? set : [...set, parseOverride(`samples=${samples}`)];
}

/** Checks every point with the modules that the flags permit, and prints the notices. */
export async function checkWithFlags(plan: Plan, flags: Flags): Promise<CheckedPlan> {
  const named = overridesOf(flags).flatMap(([, value]) => (isModule(value) ? resolve(value) : []));
  const checked = await checkPlan(plan, flags['allow-plugins'] || named);
  printNotices(checked.notices);
  return checked;
}

export function wholeNumber(
  flag: string,
  text: string | undefined,
  most: number,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  const limit = most < Number.MAX_SAFE_INTEGER ? `to ${most}` : 'up';
  throw new InputError(`--${flag} ${text}: give a whole number from 1 ${limit}`);
}
