import type { Server } from '../../model/servers.js';
import type { Settings } from '../keys/scenario.js';
import type { MechanismContext } from './context.js';

/** Whether the server competes with the tasks at a priority of its own. */
export function needsPriority(server: NonNullable<Settings['servers']>[number]): boolean {
  return server.period !== undefined;
}

export const buildServers: (context: MechanismContext) => Server[] = () => [];
