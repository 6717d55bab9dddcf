import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { parseYaml, sourceOf } from '../../src/input/source.js';
import { InputError } from '../../src/model/errors.js';
import { checkPlan } from '../../src/sweep/check.js';
import { plotsOf } from '../../src/sweep/plots.js';
import { Point } from '../../src/sweep/point.js';
import { planFrom } from '../../src/sweep/read.js';

/** The checked plan of a document or of YAML text. */
export async function planned(sweep, set = {}) {
  const source = typeof sweep === 'string' ? parseYaml(sweep, 'sweep.yaml') : sourceOf(sweep);
  const plan = await planFrom(source, Object.entries(set));
  plotsOf(plan);
  return checkPlan(plan, []);
}

export async function pointOf(plan, index = 0) {
  const point = new Point(plan, index);
  await point.check(() => true);
  return point;
}

/** The documents of a generator's first samples. */
export async function setsOf(generate, count, scenario = {}) {
  const point = await pointOf(await planned({ generate, scenario }));
  return Array.from({ length: count }, (_, sample) => point.sourceAt(sample).document);
}

export async function refusalOf(sweep, set = {}) {
  try {
    await planned(sweep, set);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the sweep was accepted');
}

export const rowsOf = (file) => parse(readFileSync(file, 'utf8'), { columns: true });
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const shareOf = (values, holds) => values.filter(holds).length / values.length;
