import { InputError } from '../../model/errors.js';
import type { Context, Policy, PolicyFactory } from '../../kernel/ports.js';
import { earliestDeadlineFirst } from './earliest-deadline-first.js';
import { firstInFirstOut } from './first-in-first-out.js';
import { fixedPriority } from './fixed-priority.js';
import { layered } from './layered.js';
import { leastLaxityFirst } from './least-laxity-first.js';

interface PolicyEntry {
  readonly create: PolicyFactory;
  readonly usesPriorities: boolean;
}

export const POLICIES: Readonly<Record<string, PolicyEntry | undefined>> = {
  fp: { create: fixedPriority, usesPriorities: true },
  edf: { create: earliestDeadlineFirst, usesPriorities: false },
  llf: { create: leastLaxityFirst, usesPriorities: false },
  fifo: { create: firstInFirstOut, usesPriorities: false },
  csd: { create: layered, usesPriorities: true },
};

export function createPolicy(context: Context): Policy {
  const name = context.model.scheduler.policy;
  return POLICIES[name]?.create(context) ?? policyFromModule(name, context);
}

function policyFromModule(path: string, context: Context): Policy {
  const policy = context.plugin<Policy>(path, ['key'], context);
  const key: Policy['key'] = (job) => {
    const value: unknown = policy.key(job);
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    throw new InputError(`${path}: key() must return a number, not ${String(value)}`);
  };
  return Object.create(policy, { key: { value: key } }) as Policy;
}
