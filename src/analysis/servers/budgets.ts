import type { Model } from '../../model/model.js';
import { activationCost, type Server } from '../../model/servers.js';
import { formatTime, type Ticks } from '../../model/time.js';
import type { Remarks, Tools } from '../extension.js';

export function withServer(model: Model, server: Server, change: Partial<Server>): Model {
  const servers = model.servers.map((each) => (each === server ? { ...each, ...change } : each));
  return { ...model, servers };
}

/** Finds `budget: max`, and refuses a budget that its own switches would use up. */
export function deriveBudgets(model: Model, remarks: Remarks, tools: Tools): Model {
  for (const server of model.servers) {
    const least = leastBudget(server, model);
    if (
      server.budget === 0 ||
      (server.maximizesBudget ? server.deadline : server.budget) >= least
    ) {
      continue;
    }
    remarks.error(
      [...server.path, 'budget'],
      `switching to a job and back costs ${formatTime(least - 1, model.timebase)}, which leaves nothing of this budget; raise it`,
    );
    return model;
  }
  const server = model.servers.find(({ maximizesBudget }) => maximizesBudget);
  return server === undefined ? model : maximize(server, model, remarks, tools);
}

function leastBudget({ chargeSwitches, policy }: Server, model: Model): Ticks {
  return chargeSwitches && policy !== 'tbs' ? activationCost(model) + 1 : 1;
}

function maximize(server: Server, model: Model, remarks: Remarks, tools: Tools): Model {
  const withBudget = (budget: Ticks): Model => withServer(model, server, { budget });
  let [safe, unsafe] = [leastBudget(server, model), server.deadline + 1];
  if (!tools.isSchedulable(withBudget(safe))) {
    const [reason = 'they are not schedulable'] = tools.analyze(withBudget(safe)).reasons;
    remarks.error(
      [...server.path, 'budget'],
      `no budget leaves the hard tasks provably schedulable (${reason}); give a time to run it anyway`,
    );
    return model;
  }
  while (unsafe - safe > 1) {
    const middle = safe + Math.floor((unsafe - safe) / 2);
    if (tools.isSchedulable(withBudget(middle))) safe = middle;
    else unsafe = middle;
  }
  return withBudget(safe);
}
