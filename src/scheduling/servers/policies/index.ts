import { InputError } from '../../../model/errors.js';
import type { ServerKind } from '../../../model/servers.js';
import type { ServerContext, ServerFactory, ServerPolicy } from '../port.js';
import { background } from './background.js';
import { constantBandwidth } from './constant-bandwidth.js';
import { deferrable } from './deferrable.js';
import { dualPriority } from './dual-priority.js';
import { hardConstantBandwidth } from './hard-constant-bandwidth.js';
import { polling } from './polling.js';
import { extendedPriorityExchange, priorityExchange } from './priority-exchange.js';
import { approximateSlack } from './slack-approximate.js';
import { dynamicSlack } from './slack-dynamic.js';
import { posixSporadic } from './sporadic-posix.js';
import { spruntSporadic } from './sporadic-sprunt.js';
import { sporadic } from './sporadic.js';
import { totalBandwidth } from './total-bandwidth.js';

const BANDWIDTH = ['budget', 'period', 'chargeSwitches'] as const;
const ENFORCED = [...BANDWIDTH, 'enforcementDelay'] as const;
const FIXED = [...ENFORCED, 'priority', 'background'] as const;
const SPORADIC = [...FIXED, 'lowPriority', 'maxReplenishments'] as const;

type Entry = ServerKind & { readonly create: ServerFactory };

// prettier-ignore
export const SERVER_POLICIES: Readonly<Record<string, Entry | undefined>> = {
  background: { create: background, scheduler: undefined, uses: [] },
  polling: { create: polling, scheduler: 'fp', uses: FIXED },
  deferrable: { create: deferrable, scheduler: 'fp', uses: FIXED },
  'priority-exchange': { create: priorityExchange, scheduler: 'fp', uses: FIXED },
  'priority-exchange-extended': { create: extendedPriorityExchange, scheduler: 'fp', uses: FIXED },
  sporadic: { create: sporadic, scheduler: 'fp', uses: SPORADIC },
  'sporadic-sprunt': { create: spruntSporadic, scheduler: 'fp', uses: FIXED },
  'sporadic-posix': { create: posixSporadic, scheduler: 'fp', uses: SPORADIC },
  'slack-dynamic': { create: dynamicSlack, scheduler: 'fp', uses: [], takesMargin: true },
  'slack-approximate': { create: approximateSlack, scheduler: 'fp', uses: ['gain'], takesMargin: true },
  'dual-priority': { create: dualPriority, scheduler: 'fp', uses: ['gain'], takesMargin: true },
  tbs: { create: totalBandwidth, scheduler: 'edf', uses: BANDWIDTH },
  cbs: { create: constantBandwidth, scheduler: 'edf', uses: ENFORCED },
  'cbs-hard': { create: hardConstantBandwidth, scheduler: 'edf', uses: [...ENFORCED, 'deadline', 'background'] },
};

export function createServerPolicy(context: ServerContext): ServerPolicy {
  const { policy } = context.settings;
  return SERVER_POLICIES[policy]?.create(context) ?? policyFromModule(policy, context);
}

function policyFromModule(path: string, context: ServerContext): ServerPolicy {
  const policy = context.plugin<ServerPolicy>(path, ['capacity'], context);
  const capacity = (): number => {
    const value: unknown = policy.capacity();
    if (Number.isInteger(value) || value === Infinity) return value as number;
    throw new InputError(
      `${path}: capacity() must return whole ticks or Infinity, not ${String(value)}`,
    );
  };
  return Object.create(policy, { capacity: { value: capacity } }) as ServerPolicy;
}
