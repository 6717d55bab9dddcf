import type { Extension } from '../extension.js';

export const caches: Extension = {
  family: 'caches',
  contribute: (model) =>
    (model.caches.instruction ?? model.caches.data)
      ? { notProved: ['the analysis does not cover caches'] }
      : undefined,
};
