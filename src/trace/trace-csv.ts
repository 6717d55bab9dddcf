import { NOBODY, TRACE_VERSION, type EventListener } from '../model/events.js';
import { formatTime, NEVER, type Ticks } from '../model/time.js';
import { textCell } from './csv-cell.js';
import { TASK_TIMES, type TraceHeader } from './header.js';

export const TRACE_COLUMNS = ['time', 'event', 'task', 'job', 'subject', 'value', 'by'] as const;
/** Subjects may hold counts, so their number has no bound. */
const MOST_REMEMBERED_CELLS = 10_000;

export interface TraceWriter {
  readonly event: EventListener;
  /** Writes the last row, by which a reader knows that it has the whole trace. */
  finish(): void;
}

/** Writes the trace format of docs/trace-format.md, starting with its `meta` rows. */
export function traceWriter(header: TraceHeader, write: (text: string) => void): TraceWriter {
  const { timebase } = header;
  const names = header.tasks.map(({ name }) => textCell(name));
  const cells = new Map<string, string>();
  const cell = (text: string): string => {
    let quoted = cells.get(text);
    if (quoted === undefined) {
      quoted = textCell(text);
      if (cells.size < MOST_REMEMBERED_CELLS) cells.set(text, quoted);
    }
    return quoted;
  };
  let lastTime = 0;
  let timeText = '0';

  write(`${TRACE_COLUMNS.join(',')}\n`);
  for (const [task, key, value] of metaRows(header)) write(`0,meta,${task},,${key},${value},\n`);
  return {
    event(time, event, task, job, subject, value, by) {
      if (time !== lastTime) timeText = formatTime((lastTime = time), timebase);
      const who = task === NOBODY ? ',' : `${names[task]},${job === NOBODY ? '' : job}`;
      const amount = value === undefined || value === NEVER ? '' : formatTime(value, timebase);
      write(
        `${timeText},${event},${who},${subject && cell(subject)},${amount},${by && cell(by)}\n`,
      );
    },
    finish: () => write(`${formatTime(header.horizon, timebase)},end,,,,,\n`),
  };
}

function* metaRows(
  header: TraceHeader,
): Generator<[task: string, key: string, value: string | number]> {
  const time = (ticks: Ticks): string => formatTime(ticks, header.timebase);
  yield ['', 'version', TRACE_VERSION];
  yield ['', 'unit', header.timebase.unit];
  yield ['', 'resolution', time(1)];
  yield ['', 'horizon', time(header.horizon)];
  yield ['', 'policy', textCell(header.policy)];
  yield ['', 'preemption', textCell(header.preemption)];
  if (header.filter !== undefined) yield ['', 'filter', textCell(header.filter)];
  for (const task of header.tasks) {
    const name = textCell(task.name);
    yield [name, 'role', task.role];
    for (const key of TASK_TIMES) {
      const ticks = task[key];
      if (ticks !== undefined && ticks !== NEVER) yield [name, key, time(ticks)];
    }
    yield [name, 'priority', task.priority];
    if (task.server !== undefined) yield [name, 'server', textCell(task.server)];
  }
}
