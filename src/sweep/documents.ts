import { valueAt, withValue } from '../input/overrides.js';
import type { Source } from '../input/source.js';

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function replaced(source: Source, key: string, value: unknown): Source {
  return { ...source, document: withValue(source.document, [key], value) };
}

export type Lists = Readonly<Record<string, readonly unknown[]>>;

/** Adds items to the scenario's own lists. What is not a list is left for validation to report. */
export function extended(source: Source, lists: Lists): Source {
  return Object.entries(lists).reduce((whole, [key, items]) => {
    const own = valueAt(whole.document, [key]) ?? [];
    return Array.isArray(own) && items.length > 0 ? replaced(whole, key, own.concat(items)) : whole;
  }, source);
}

/** JSON that does not depend on the order of keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, node: unknown) =>
    isMapping(node)
      ? Object.fromEntries(Object.entries(node).sort(([a], [b]) => (a < b ? -1 : 1)))
      : node,
  );
}
