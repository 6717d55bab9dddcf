import type { Model } from '../model/model.js';
import type { Edit } from './result.js';

/** Writes out the priorities and layers that loading derived, so that a copy keeps them. */
export function derivedEdits({ scheduler, platform, tasks, servers }: Model): Edit[] {
  const edits: Edit[] = [];
  if (scheduler.policy === 'csd')
    edits.push({ path: ['scheduler', 'layers'], value: platform.layers });
  if (scheduler.priorities !== 'opa' || servers.length > 0) return edits;
  return [
    ...edits,
    { path: ['scheduler', 'priorities'], value: 'explicit' },
    { path: ['priorityOrder'], value: 'larger-first' },
    ...tasks
      .filter(({ role }) => role === 'task')
      .map(({ path, priority }) => ({ path: [...path, 'priority'], value: priority })),
  ];
}
