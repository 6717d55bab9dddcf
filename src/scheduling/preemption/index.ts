import type { Context, Mechanism } from '../../kernel/ports.js';

export function preemption({ model }: Context): Mechanism[] {
  return model.scheduler.preemption === 'none' ? [{ mayPreempt: () => false }] : [];
}
