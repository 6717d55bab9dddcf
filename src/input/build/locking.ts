import type { LockingModel } from '../../model/locking.js';
import type { MechanismContext } from './context.js';
import type { Verbs } from './verb.js';

export const lockingVerbs: Verbs = {};

export const buildLocking: (context: MechanismContext) => LockingModel = () => ({});
