import type { Kernel } from '../../kernel/kernel.js';
import type { Context, Mechanism } from '../../kernel/ports.js';
import { fixedCallCost, type Server } from '../../model/servers.js';
import { NEVER } from '../../model/time.js';
import { budgetTrace } from './budget-trace.js';
import { Host } from './host.js';
import { createServerPolicy } from './policies/index.js';
import { serverTable } from './report.js';

export function servers(context: Context): Mechanism[] {
  const { kernel, model } = context;
  if (model.servers.length === 0) return [];
  const hosts = model.servers.map((settings) => {
    const host = new Host(kernel, settings);
    host.policy = createServerPolicy({ ...context, settings, server: host });
    return host;
  });
  return [
    ...hosts.map(({ policy }) => policy),
    ...hosts.map((host) => hosting(kernel, host)),
    ...hosts.filter(({ settings }) => hasCost(settings)).map((host) => ownCost(kernel, host)),
    ...(kernel.listener === undefined ? [] : hosts.map((host) => budgetTrace(kernel, host))),
    { report: () => ({ tables: [serverTable(hosts)] }) },
  ];
}

/** Tells a host what concerns it. */
function hosting({ dispatcher }: Kernel, host: Host): Mechanism {
  const { name } = host.settings;
  const update = (): void => {
    if (host.stale) host.update();
  };
  return {
    begun(job) {
      if (job.task.server === name) host.begun(job);
    },
    ended(job, outcome) {
      if (job.task.server === name) host.ended(job, outcome);
    },
    readinessChanged: (job) => host.readinessChanged(job),
    limit: (job, overhead) => (host.paysFor(job, overhead) ? host.limit() : NEVER),
    elapsed(time, job, overhead) {
      if (host.paysFor(job, overhead)) host.consume(time);
    },
    worked: update,
    deciding: update,
    // An overhead can put the decision off, and the budget's rules do not wait for it.
    settled() {
      if (dispatcher.pending) update();
    },
    decided(job) {
      // The decision itself may have blocked the first job, at a protocol's gate.
      update();
      host.decided(job);
    },
  };
}

function hasCost({ cost }: Server): boolean {
  return cost.base + cost.perTask + cost.perTerm > 0;
}

/** One call serves all the changes to the ready set, and all the policy's work, since the last. */
function ownCost(kernel: Kernel, host: Host): Mechanism {
  const { name, cost } = host.settings;
  const fixed = fixedCallCost(host.settings, kernel.model.tasks);
  return {
    readinessChanged(job) {
      if (!job.isHandler) host.countCall();
    },
    deciding() {
      if (host.unpaidTerms === undefined) return;
      kernel.charge('server', fixed + cost.perTerm * host.unpaidTerms, undefined, name);
      host.unpaidTerms = undefined;
    },
    // A job that the decision itself turned away needs no further call.
    decided: () => (host.unpaidTerms = undefined),
  };
}
