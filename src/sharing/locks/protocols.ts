import type { LockCosts } from '../../model/locking.js';
import { atomicRegions } from '../optimistic/atomic-regions.js';
import { interruptibleCeilingLock, interruptibleLock } from '../optimistic/interruptible-locks.js';
import { interruptibleSections } from '../optimistic/interruptible-sections.js';
import { interruptMasking } from '../optimistic/masking.js';
import { quantumRetry } from '../optimistic/quantum-retry.js';
import { restartableSections } from '../optimistic/restartable-sections.js';
import { restartableSequences } from '../optimistic/restartable-sequences.js';
import { rollforward } from '../optimistic/rollforward.js';
import type { ProtocolFactory } from './port.js';
import { immediateCeiling } from './protocols/immediate-ceiling.js';
import { nonPreemptive } from './protocols/non-preemptive.js';
import { optimalMutex } from './protocols/optimal-mutex.js';
import { priorityCeiling } from './protocols/priority-ceiling.js';
import { priorityInheritance } from './protocols/priority-inheritance.js';
import { semaphore } from './protocols/semaphore.js';
import { stackResource } from './protocols/stack-resource.js';

export type Setting =
  | keyof LockCosts
  | 'queue'
  | 'ceiling'
  | 'cutoff'
  | 'level'
  | 'earlyBlocking'
  | 'logSize'
  | 'timeout'
  | 'readOnly'
  | 'writes'
  | 'retry';

/** What loading needs to know of a protocol. */
export interface Traits {
  /** The settings that it uses besides the costs of `lock` and `unlock`. A module may use any. */
  readonly settings?: readonly Setting[];
  readonly needsPriorities?: boolean;
  /** Its sections may be done again, so they can neither wait nor have side effects. */
  readonly restarts?: boolean;
  /** Its sections hold off interrupts, so they cannot wait. */
  readonly uninterrupted?: boolean;
  /** Which sections its own may hold. By default, any. */
  readonly nests?: 'never' | 'own-kind';
  /** An interrupt handler never has to wait for it. */
  readonly handlers?: boolean;
}

const WAITS = ['refused', 'wake', 'timeout'] as const;
const QUEUES = [...WAITS, 'queue', 'earlyBlocking'] as const;
const CEILINGS = [...WAITS, 'ceiling'] as const;
const CONFLICTS = ['restart', 'check', 'readOnly'] as const;

const CEILING = { needsPriorities: true, settings: [...CEILINGS, 'earlyBlocking'] } as const;
const ATOMIC = { uninterrupted: true, nests: 'own-kind', handlers: true } as const;
const REDONE = { restarts: true, nests: 'never' } as const;
const INTERRUPTIBLE = { ...REDONE, handlers: true } as const;

type Entry = Traits & { readonly create: ProtocolFactory };

// prettier-ignore
export const PROTOCOLS: Readonly<Record<string, Entry | undefined>> = {
  none: { create: semaphore, settings: QUEUES },
  npcs: { create: nonPreemptive, settings: WAITS },
  pip: { create: priorityInheritance, settings: QUEUES },
  pcp: { create: priorityCeiling, ...CEILING },
  icpp: { create: immediateCeiling, ...CEILING, settings: CEILINGS },
  srp: { create: stackResource, settings: CEILINGS },
  omp: { create: optimalMutex, ...CEILING },
  mask: { create: interruptMasking, ...ATOMIC, settings: ['level'] },
  rollforward: { create: rollforward, ...ATOMIC, settings: ['level', 'rollforward'] },
  ras: { create: restartableSequences, ...INTERRUPTIBLE, settings: CONFLICTS },
  ics: { create: interruptibleSections, ...INTERRUPTIBLE, settings: CONFLICTS },
  'interruptible-lock': { create: interruptibleLock, ...INTERRUPTIBLE, settings: [...CONFLICTS, ...WAITS, 'queue', 'cutoff'] },
  'interruptible-pcp': { create: interruptibleCeilingLock, ...INTERRUPTIBLE, needsPriorities: true, settings: [...CONFLICTS, ...CEILINGS, 'cutoff'] },
  rcs: { create: restartableSections, ...REDONE, settings: [...WAITS, 'restart'] },
  par: { create: atomicRegions, ...REDONE, nests: 'own-kind', settings: ['restart', 'perWrite', 'writes', 'logSize'] },
  'quantum-retry': { create: quantumRetry, ...REDONE, settings: ['retry', 'readOnly'] },
};

export function traitsOf(protocol: string): Traits {
  return PROTOCOLS[protocol] ?? {};
}
