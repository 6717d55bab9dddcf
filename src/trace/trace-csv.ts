import { NOBODY, TRACE_VERSION, type Observer } from '../model/events.js';
import { formatTime, NEVER, type Ticks } from '../model/time.js';
import { textCell } from './csv-cell.js';
import type { TraceHeader } from './header.js';

const TASK_TIMES = ['period', 'deadline', 'offset', 'jitter', 'wcet'] as const;
/** Subjects may hold counts, so their number has no bound. */
const MOST_REMEMBERED_CELLS = 10_000;

/** Writes the trace format of docs/trace-format.md, starting with its `meta` rows. */
export function traceWriter(header: TraceHeader, write: (text: string) => void): Observer {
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

  write('time,event,task,job,subject,value,by\n');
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
