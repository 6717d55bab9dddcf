import { dirname, isAbsolute, resolve } from 'node:path';
import { writeText } from '../files/output-file.js';
import { formatYaml } from '../input/write-scenario.js';
import type { CheckedPlan } from './check.js';
import type { Point } from './point.js';
import { seenFrom } from './read.js';

const FIRST_KEYS = ['version', 'unit', 'resolution', 'horizon', 'seed'];

/** Writes one sample as a scenario that stands alone. `-` is standard output. */
export function writeSample(
  plan: CheckedPlan,
  point: Point,
  sample: number,
  { file, json }: { readonly file: string; readonly json: boolean | undefined },
): void {
  const named = new Set([...plan.modules, ...plan.memoryTraces]);
  const moved = (text: string): string =>
    named.has(text) && !isAbsolute(text)
      ? seenFrom(dirname(file), resolve(plan.inputs.folder, text))
      : text;
  const relocated = (node: unknown): unknown => {
    if (typeof node === 'string') return moved(node);
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map(relocated);
    return Object.fromEntries(
      Object.entries(node).map(([key, part]) => [moved(key), relocated(part)]),
    );
  };
  const given = relocated(point.sourceAt(sample).document) as Record<string, unknown>;
  const first = FIRST_KEYS.filter((key) => key in given).map((key) => [key, given[key]]);
  const document: unknown = { ...Object.fromEntries(first), ...given };
  const isJson = json ?? /\.json$/i.test(file);
  writeText(file, isJson ? `${JSON.stringify(document, null, 2)}\n` : formatYaml(document));
}
