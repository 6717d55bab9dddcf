import type { Ticks } from '../model/time.js';
import type { TraceHeader } from './header.js';
import type { Mark, ScheduleListener, Span, TracedJob } from './spans.js';

const MOST_BINS = 128;

export class TaskStatistics {
  released = 0;
  completed = 0;
  missed = 0;
  preemptions = 0;
  /** Processor time, without overheads. */
  computed: Ticks = 0;
  maxResponse: Ticks = 0;
  totalResponse = 0;
  /** Bin i counts the responses from i·binWidth up to the next bin. */
  bins: number[] = [];
  binWidth: Ticks = 1;
  worst: TracedJob | undefined = undefined;
}

/** Totals over a whole replay, in memory that does not grow with its length. */
export class Statistics implements ScheduleListener {
  readonly tasks: readonly TaskStatistics[];
  /** Time by kind. */
  readonly overheads = new Map<string, Ticks>();

  constructor(private readonly header: TraceHeader) {
    this.tasks = header.tasks.map(() => new TaskStatistics());
  }

  /** The worst job of all tasks, handlers aside. */
  get worst(): TracedJob | undefined {
    return this.tasks
      .filter((_, task) => this.header.tasks[task]!.role === 'task')
      .reduce<TracedJob | undefined>((found, { worst }) => worse(found, worst), undefined);
  }

  get missed(): number {
    return this.tasks.reduce((sum, { missed }) => sum + missed, 0);
  }

  closed({ kind, task, start, end, subject = '' }: Span): void {
    if (kind === 'run' || kind === 'interrupt') this.tasks[task]!.computed += end - start;
    else if (kind === 'overhead')
      this.overheads.set(subject, (this.overheads.get(subject) ?? 0) + end - start);
  }

  marked({ event, task }: Mark): void {
    const statistics = this.tasks[task];
    if (event === 'preempt' && statistics !== undefined) statistics.preemptions++;
  }

  ended(job: TracedJob): void {
    const statistics = this.tasks[job.task]!;
    if (job.release !== undefined) statistics.released++;
    if (job.missed) statistics.missed++;
    if (job.outcome === 'completed') addResponse(statistics, job.end - job.arrival);
    statistics.worst = worse(statistics.worst, job);
  }
}

function addResponse(statistics: TaskStatistics, response: Ticks): void {
  statistics.completed++;
  statistics.totalResponse += response;
  statistics.maxResponse = Math.max(statistics.maxResponse, response);
  while (response >= statistics.binWidth * MOST_BINS) {
    const { bins } = statistics;
    const length = Math.ceil(bins.length / 2);
    statistics.bins = Array.from({ length }, (_, at) => bins[2 * at]! + (bins[2 * at + 1] ?? 0));
    statistics.binWidth *= 2;
  }
  const bin = Math.floor(response / statistics.binWidth);
  while (statistics.bins.length <= bin) statistics.bins.push(0);
  statistics.bins[bin]!++;
}

/** Compared in turn: a miss and its lateness; completion; the share of the deadline used; time. */
const SEVERITIES: readonly ((job: TracedJob) => number)[] = [
  ({ missed }) => Number(missed ?? false),
  ({ missed, end, deadline = end }) => (missed ? end - deadline : 0),
  ({ outcome }) => Number(outcome === 'completed'),
  ({ arrival, end, deadline = Infinity }) => (end - arrival) / (deadline - arrival),
  ({ arrival, end }) => end - arrival,
];

/** Of two equally bad jobs, the first. */
function worse(a: TracedJob | undefined, b: TracedJob | undefined): TracedJob | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  for (const severity of SEVERITIES) {
    const difference = severity(b) - severity(a);
    if (difference !== 0) return difference > 0 ? b : a;
  }
  return a;
}
