import type { PlatformModel } from '../../model/platform.js';
import type { MechanismContext } from './context.js';

export function buildPlatform({ settings, core }: MechanismContext): PlatformModel {
  const { contextSwitch = 0, schedulerCall = 0, release = 0 } = settings.platform?.overheads ?? {};
  return {
    overheads: { contextSwitch, schedulerCall, release, switchIn: 0, switchOut: 0 },
    queues: undefined,
    tick: undefined,
    interrupts: [],
    interruptNesting: true,
    quantum: undefined,
    layers: [],
    limits: core.tasks.map(({ priority }) => ({
      enforceInterarrival: false,
      budget: undefined,
      onOverrun: 'report',
      threshold: priority,
      region: 0,
    })),
  };
}
