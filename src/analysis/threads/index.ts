import { declaredTime } from '../../model/program.js';
import type { Extension } from '../extension.js';

export const threads: Extension = {
  family: 'threads',
  contribute: (model) =>
    model.tasks.some(({ wcet, body }) => wcet > declaredTime(body))
      ? { notProved: ['the analysis does not cover threads'] }
      : undefined,
};
