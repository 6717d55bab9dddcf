import type { Ticks } from '../../model/time.js';
import type { TracedJob } from '../../trace/spans.js';
import type { TaskStatistics } from '../../trace/statistics.js';
import { MOST_DRAWN_TASKS } from '../gantt-svg.js';
import type { RunData } from '../report-data.js';
import { Drawing, polyline, rectangle, type Color } from '../svg.js';
import { showTime } from '../text-table.js';
import { button, element, picture, shareCells, table, type Content } from './dom.js';

const WIDTH = 420;
const HEIGHT = 50;
const [TOP, BASE, MARGIN] = [13, 37, 6];

export function responseTable(run: RunData, reveal: (job: TracedJob) => void): HTMLElement {
  const { timebase, tasks } = run.schedule.header;
  const time = (ticks: Ticks | undefined): string =>
    ticks === undefined ? '-' : showTime(ticks, timebase);
  const all = run.shown ?? [...tasks.keys()];
  const listed = all
    .toSorted((a, b) => run.tasks[b]!.missed - run.tasks[a]!.missed)
    .slice(0, MOST_DRAWN_TASKS)
    .sort((a, b) => a - b);
  const hasBounds = run.bounds.some((bound) => typeof bound === 'number');
  const rows = listed.map((index): Content[] => {
    const statistics = run.tasks[index]!;
    const { completed, missed, totalResponse, maxResponse, worst } = statistics;
    const { name, deadline } = tasks[index]!;
    const bound = run.bounds[index] ?? undefined;
    return [
      name,
      `${completed}`,
      element('span', missed > 0 ? 'bad' : '', `${missed}`),
      time(completed > 0 ? totalResponse / completed : undefined),
      time(completed > 0 ? maxResponse : undefined),
      ...(hasBounds ? [time(bound)] : []),
      time(deadline),
      completed > 0 ? picture(histogram(statistics, deadline, bound, time)) : '',
      worst === undefined ? '' : button('Worst job', () => reveal(worst)),
    ];
  });
  const titles = ['task', 'completed', 'missed', 'mean', 'worst', ...(hasBounds ? ['bound'] : [])];
  titles.push('deadline', `jobs by response time (${timebase.unit})`, '');
  const made = table(titles, rows, [0, titles.length - 2]);
  if (listed.length < all.length)
    made.append(element('p', 'faint', `${all.length - listed.length} more tasks are not listed.`));
  return made;
}

function histogram(
  { bins, binWidth, maxResponse }: TaskStatistics,
  deadline: Ticks | undefined,
  bound: Ticks | undefined,
  time: (ticks: Ticks) => string,
): string {
  const drawing = new Drawing('page');
  const longest = Math.max(1, maxResponse, deadline ?? 0, bound ?? 0);
  const x = (ticks: number): number => MARGIN + (ticks / longest) * (WIDTH - 2 * MARGIN);
  const tallest = Math.max(...bins);
  bins.forEach((count, bin) => {
    if (count === 0) return;
    const [least, most] = [bin * binWidth, Math.min(maxResponse, (bin + 1) * binWidth - 1)];
    // Even one job in a million must show.
    const height = Math.max(2, ((BASE - TOP) * count) / tallest);
    const shape = rectangle(x(least) - 1.5, BASE - height, x(most) - x(least) + 3, height);
    drawing.path(shape, { fill: most > (deadline ?? Infinity) ? 'miss' : 'run' });
  });
  drawing.path(polyline(x(0), BASE, x(longest), BASE), { stroke: 'faint' });
  const label = (ticks: Ticks, y: number, text: string): void => {
    const anchor = ticks > longest * 0.85 ? 'end' : ticks < longest * 0.15 ? 'start' : 'middle';
    drawing.text(x(ticks), y, text, { anchor, size: 10, fill: 'faint' });
  };
  const limit = (ticks: Ticks, y: number, name: string, dash?: string): void => {
    drawing.path(polyline(x(ticks), TOP - 2, x(ticks), BASE + 2), { stroke: 'ink', dash });
    label(ticks, y, `${name} ${time(ticks)}`);
  };
  if (deadline !== undefined) limit(deadline, TOP - 8, 'deadline');
  if (bound !== undefined) limit(bound, BASE + 7, 'bound', '3 2');
  if (bound === undefined || bound > longest * 0.15) label(0, BASE + 7, '0');
  if (bound === undefined) label(longest, BASE + 7, time(longest));
  return drawing.finish(WIDTH, HEIGHT, 'Histogram of response times');
}

type Use = readonly [what: string, time: Ticks, color: Color];

export function processorTable({ schedule, tasks, overheads }: RunData): HTMLElement {
  const { timebase, horizon, tasks: settings } = schedule.header;
  const sumOf = (uses: readonly Use[]): Ticks => uses.reduce((sum, [, time]) => sum + time, 0);
  const longestFirst = (a: Use, b: Use): number => b[1] - a[1];
  const uses = settings
    .map(({ name, role }, index): Use => {
      const { computed } = tasks[index]!;
      return role === 'task'
        ? [name, computed, 'run']
        : [`interrupt ${name}`, computed, 'interrupt'];
    })
    .sort(longestFirst);
  const rest = uses.splice(MOST_DRAWN_TASKS);
  uses.push(
    [`${rest.length} more tasks`, sumOf(rest), 'run'],
    ...overheads
      .map(([kind, time]): Use => [`overhead: ${kind}`, time, 'overhead'])
      .sort(longestFirst),
  );
  uses.push(['idle', horizon - sumOf(uses), 'ready']);
  const rows = uses
    .filter(([, time]) => time > 0)
    .map(([what, time, color]) => [
      what,
      showTime(time, timebase),
      ...shareCells(time, horizon, color),
    ]);
  return table(['', timebase.unit, 'share', ''], rows);
}
