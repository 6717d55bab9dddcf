import type { Context, Mechanism } from '../../kernel/ports.js';
import type { SchedulerModel } from '../../model/model.js';
import { floatingRegions } from './floating.js';
import { fixedPoints } from './points.js';
import { quanta } from './quantum.js';
import { thresholds } from './threshold.js';

const MODELS: Record<SchedulerModel['preemption'], (context: Context) => Mechanism> = {
  full: () => ({}),
  none: () => ({ mayPreempt: () => false }),
  points: fixedPoints,
  floating: floatingRegions,
  threshold: thresholds,
  quantum: quanta,
};

export function preemption(context: Context): Mechanism[] {
  return [MODELS[context.model.scheduler.preemption](context)];
}
