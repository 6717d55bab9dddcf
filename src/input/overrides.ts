import { parse } from 'yaml';
import { InputError, type Path } from '../model/errors.js';
import { suggestion } from './problems.js';
import type { Source } from './source.js';

/** A dotted key, such as `tasks.control.wcet`, and its new value. Null removes the key. */
export type Override = readonly [key: string, value: unknown];

type Container = Record<string | number, unknown>;

/** Reads `KEY=VALUE`, where the value is YAML. */
export function parseOverride(text: string): Override {
  const split = text.indexOf('=');
  if (split < 1)
    throw new InputError(`--set ${text}: write KEY=VALUE, such as scheduler.policy=edf`);
  try {
    return [text.slice(0, split).trim(), parse(text.slice(split + 1), { logLevel: 'error' })];
  } catch {
    throw new InputError(
      `--set ${text}: the value is not valid YAML; check its brackets and quotes`,
    );
  }
}

/** A source with other values. Faults in them are reported against the key, not the file. */
export function applyOverrides(source: Source, overrides: readonly Override[]): Source {
  let document = source.document;
  const changed: { key: string; path: Path }[] = [];
  for (const [key, value] of overrides) {
    for (const path of expand(document, key.split('.'), key)) {
      document = withValue(document, path, value);
      changed.push({ key, path });
    }
  }
  const locate: Source['locate'] = (at) => {
    const isNew = valueAt(source.document, at) === undefined;
    const cause = changed.findLast(
      ({ path }) => startsWith(at, path) || (isNew && startsWith(path, at)),
    );
    return cause === undefined ? source.locate(at) : { file: `--set ${cause.key}` };
  };
  return { ...source, document, locate };
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, depth) => key === path[depth]);
}

export function valueAt(document: unknown, path: Path): unknown {
  return path.reduce(
    (node, key) => (isContainer(node) && Object.hasOwn(node, key) ? node[key] : undefined),
    document,
  );
}

/** A copy of the document with one value replaced, sharing all that is unchanged. */
export function withValue(document: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const child = withValue(valueAt(document, [key]), rest, value);
  const isRemoved = child === null || child === undefined;
  if (Array.isArray(document) && typeof key === 'number') {
    return isRemoved ? document.toSpliced(key, 1) : document.with(key, child);
  }
  const copy: Container = { ...(isContainer(document) ? document : {}), [key]: child };
  if (isRemoved) delete copy[key];
  return copy;
}

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null;
}

/** The paths that a dotted key means. List items go by name, by position, or all by `*`. */
function expand(node: unknown, parts: readonly string[], key: string): Path[] {
  if (parts.length === 0) return [[]];
  const below = (step: string | number, used: number): Path[] =>
    expand(valueAt(node, [step]), parts.slice(used), key).map((path) => [step, ...path]);
  if (!Array.isArray(node)) return below(parts[0]!, 1);
  if (parts[0] === '*') return node.flatMap((_, index) => below(index, 1)).reverse();
  const names = node.map((item) => `${valueAt(item, ['name']) ?? ''}`);
  // A name may itself hold dots.
  for (let used = parts.length; used > 0; used--) {
    const index = names.indexOf(parts.slice(0, used).join('.'));
    if (index >= 0) return below(index, used);
  }
  if (/^\d+$/.test(parts[0]!) && Number(parts[0]) < node.length) return below(Number(parts[0]), 1);
  const choices = names.map((name, index) => name || `${index}`);
  throw new InputError(
    `--set ${key}: no item is named "${parts[0]}"${suggestion(parts[0]!, choices)}`,
  );
}
