import * as z from 'zod';
import { name, positiveTime, section } from './common.js';

const server = section({
  name,
  period: positiveTime.optional(),
  priority: z.int().optional(),
});

export const serverKeys = {
  scenario: { servers: z.array(server).optional() },
  task: { server: name.optional().describe('The server that runs its jobs.') },
};
