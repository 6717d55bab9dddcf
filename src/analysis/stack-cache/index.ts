import type { Extension } from '../extension.js';

export const stackCache: Extension = {
  family: 'stack-cache',
  contribute: (model) =>
    model.caches.stack ? { notProved: ['the analysis does not cover a stack cache'] } : undefined,
};
