import type { Extension } from '../extension.js';

export const servers: Extension = {
  family: 'servers',
  contribute: (model) =>
    model.servers.length > 0 ? { notProved: ['the analysis does not cover servers'] } : undefined,
};
