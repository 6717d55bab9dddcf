import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { requireDistinctFiles } from '../../files/output-file.js';
import { parseOverride, type Override } from '../../input/overrides.js';
import { sourceOf } from '../../input/source.js';
import { InputError } from '../../model/errors.js';
import { makeFolder } from '../../sweep/folder.js';
import { Point } from '../../sweep/point.js';
import { planFrom, readPlan } from '../../sweep/read.js';
import { writeSample } from '../../sweep/write-sample.js';
import type { GenerateFlags } from '../generate.js';
import { checkWithFlags, overridesOf } from './flags.js';

const MOST_FILES = 1_000_000;

export async function generateSets(flags: GenerateFlags): Promise<void> {
  const { file, out = '-', json } = flags;
  const set = [...recipeOf(flags), ...overridesOf(flags)];
  const bare = sourceOf({ generate: {}, samples: 1 });
  const read = await (file === undefined ? planFrom(bare, set) : readPlan(file, set));
  const { grid, samples } = read;
  const count = grid.size * samples;
  const isFile = out === '-' || /\.(ya?ml|json)$/i.test(out);
  if (count > MOST_FILES) throw new InputError(`${count} files are too many; lower --samples`);
  if (isFile && count > 1) {
    throw new InputError(`${count} task sets need a folder; name one with --out`);
  }
  // Nothing is measured, so remarks on that would only confuse.
  const plan = await checkWithFlags(
    { ...read, columns: [], settings: { ...read.settings, measure: [] } },
    flags,
  );
  if (!isFile) makeFolder(out);

  const padded = (number: number, total: number): string =>
    `${number}`.padStart(`${total - 1}`.length, '0');
  for (let index = 0; index < grid.size; index++) {
    const point = new Point(plan, index);
    const prefix = grid.size > 1 ? `set-${padded(index, grid.size)}-` : 'set-';
    for (let sample = 0; sample < samples; sample++) {
      const name = `${prefix}${padded(sample, samples)}.${json ? 'json' : 'yaml'}`;
      const target = isFile ? out : join(out, name);
      requireDistinctFiles([file ?? [], plan.scenario.file ?? []].flat(), [target]);
      writeSample(plan, point, sample, { file: target, json });
      await setImmediate();
    }
  }
  if (!isFile) process.stderr.write(`wrote ${count} task set${count > 1 ? 's' : ''} to ${out}\n`);
}

function recipeOf(flags: GenerateFlags): Override[] {
  const { tasks, utilization, periods, deadlines, method } = flags;
  const recipe = {
    tasks: tasks && asRange(tasks),
    utilization: utilization && asRange(utilization),
    periods: periods && asLaw(periods),
    deadlines,
    method,
  };
  const suffix = periods === 'automotive' ? 'ms' : /\d ?([num]?s)\b/.exec(periods ?? '')?.[1];
  const unit = flags.unit ?? (flags.file === undefined ? suffix : undefined);
  return [
    ...Object.entries(recipe).flatMap(([key, text]) => (text ? `generate.${key}=${text}` : [])),
    ...(unit === undefined ? [] : [`unit=${unit}`]),
  ].map(parseOverride);
}

function asRange(text: string): string {
  return text.includes('..') ? `[${text.replace('..', ', ')}]` : text;
}

function asLaw(text: string): string {
  if (!/^\d/.test(text)) return text;
  return text.includes('..') ? `{ logUniform: ${asRange(text)} }` : `{ listed: [${text}] }`;
}
