import type { Context, Mechanism } from '../kernel/ports.js';

export function overheads({ kernel, model }: Context): Mechanism[] {
  const { contextSwitch } = model.platform.overheads;
  return contextSwitch > 0
    ? [{ switchedIn: (job) => kernel.charge('context-switch', contextSwitch, job) }]
    : [];
}
