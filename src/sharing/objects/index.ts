import type { Context, Mechanism } from '../../kernel/ports.js';
import { OBJECT_CODE } from '../../model/objects.js';

/** Shared objects. Their code is imported on loading, and only for a scenario that has some. */
export function objects(context: Context): Mechanism[] {
  if (context.model.objects.length === 0) return [];
  return [context.plugin<{ mechanism: Mechanism }>(OBJECT_CODE, [], context).mechanism];
}
