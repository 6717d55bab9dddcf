import type { Extension } from '../extension.js';

export const objects: Extension = {
  family: 'objects',
  contribute: (model) =>
    model.objects.length > 0
      ? { notProved: ['the analysis does not cover shared objects'] }
      : undefined,
};
