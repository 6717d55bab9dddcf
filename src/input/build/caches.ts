import type { CacheModel } from '../../model/caches.js';
import type { MechanismContext } from './context.js';
import type { Verbs } from './verb.js';

export const cacheVerbs: Verbs = {};

export const buildCaches: (context: MechanismContext) => CacheModel = () => ({
  instruction: undefined,
});
