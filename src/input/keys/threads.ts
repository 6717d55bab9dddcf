import * as z from 'zod';
import { positiveTime } from './common.js';

export const threadKeys = {
  scheduler: {},
  platform: {},
  task: { wcetByThreads: z.array(positiveTime).min(1).optional() },
};
