import { join } from 'node:path';
import { writeText } from '../../files/output-file.js';
import { formatLimit } from '../../input/limits.js';
import type { Column, Row } from '../../model/table.js';
import { printable, textTable } from '../../report/text-table.js';
import { makeFolder, RESULTS, SUMMARY } from '../../sweep/folder.js';
import {
  fieldsOf,
  measureNames,
  merge,
  type Fields,
  type PointSummary,
} from '../../sweep/merge.js';
import type { Plan } from '../../sweep/plan.js';
import type { Plot } from '../../sweep/plots.js';
import { shellWord } from '../../sweep/slurm.js';
import { CHECK_FAILED } from '../exit.js';
import { printJson } from '../options.js';
import type { SweepFlags } from '../sweep.js';
import type { Work } from './work.js';

const PLOTS = 'plots';
const MOST_SHOWN_POINTS = 60;
const NO_TIMES = { unit: 'ticks', multiple: 1, decimals: 0 } as const;

/** Writes the tables and plots of a finished sweep, and reports on it. */
export async function writeResults(
  work: Work,
  plots: readonly Plot[],
  flags: SweepFlags,
): Promise<void> {
  const { plan, chunks, journal, folder } = work;
  const isShown = flags.json || plan.grid.size <= MOST_SHOWN_POINTS;
  const summary: Fields[] = [];
  let [errors, passes] = [0, true];
  let failure: PointSummary | undefined;
  await merge(plan, chunks, journal, folder, (point) => {
    for (const plot of plots) plot.add(point);
    if (isShown) summary.push(fieldsOf(point, plan));
    if (point.errors > 0) failure ??= point;
    errors += point.errors;
    passes &&= passesCheck(point, plan);
  });
  const files = [
    join(folder, RESULTS),
    join(folder, SUMMARY),
    ...(await writePlots(plots, folder)),
  ];

  if (failure !== undefined) {
    const { sample, message } = failure.firstError!;
    const command = `rtosim sweep ${shellWord(folder)} --row ${failure.point}:${sample}`;
    const warning = `${formatLimit(errors)} of the samples failed. The first, which "${command}" writes: ${message}`;
    process.stderr.write(`warning: ${printable(warning)}\n`);
  }
  const { size: points } = plan.grid;
  const { samples, inputs } = plan;
  const [tick, unit] = inputs.resolution!.split(' ');
  if (flags.json) {
    printJson({ unit, resolution: Number(tick), points, samples, errors, files, summary });
  } else {
    const size = `${counted(points, 'point')} of ${counted(samples, 'sample')}`;
    const lines = files.map((file) => `  ${printable(file)}\n`).join('');
    const table = isShown ? `${tableOf(summary, plan)}\n\n` : '';
    process.stdout.write(
      `${table}${size}, with times in ${unit} at a resolution of ${tick}\n${lines}`,
    );
  }
  if (flags.check && !passes) process.exitCode = CHECK_FAILED;
}

function passesCheck({ errors, tallies }: PointSummary, { columns }: Plan): boolean {
  const holds = columns.every(({ name }, at) => {
    const { total, count } = tallies[at]!;
    if (name === 'transformed') return total === 0;
    return (name !== 'schedulable' && name !== 'missFree') || total === count;
  });
  return holds && errors === 0;
}

async function writePlots(plots: readonly Plot[], folder: string): Promise<string[]> {
  if (plots.length === 0) return [];
  const { drawPlot } = await import('../../sweep/draw-plot.js');
  makeFolder(join(folder, PLOTS));
  const files: string[] = [];
  for (const plot of plots) {
    const file = join(folder, PLOTS, plot.name);
    writeText(`${file}.csv`, plot.csv());
    writeText(`${file}.svg`, await drawPlot(plot));
    files.push(`${file}.svg`);
  }
  return files;
}

/** The means alone, and of a simulation's only the main ones. */
function tableOf(summary: readonly Fields[], plan: Plan): string {
  const minor = /^utilization$|^(released|missed|overhead|preemptions|missRatio\.ratio)\b/;
  const names = measureNames(plan);
  const isRepeated = (name: string): boolean =>
    /^(schedulable|accepted|breakdown)$/.test(name) && (plan.settings.tests?.length ?? 0) > 1;
  const measures = names.filter((name) => !minor.test(name) && !isRepeated(name));
  if (summary.some(({ errors }) => errors)) measures.push('errors');
  const columns = [
    ...plan.grid.names.map((key): Column => ({ key, title: key, type: 'text' })),
    ...measures.map((key): Column => ({ key, title: key, type: 'count' })),
  ];
  const rows = summary.map((fields): Row => {
    const labels = plan.grid.names.map((key) => [key, `${fields[key]}`]);
    return { ...fields, ...Object.fromEntries(labels) };
  });
  return textTable({ columns, rows }, NO_TIMES);
}

function counted(count: number, noun: string): string {
  return `${formatLimit(count)} ${noun}${count === 1 ? '' : 's'}`;
}
