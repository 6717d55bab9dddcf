import type { Observer } from '../model/events.js';
import { formatTime, type Ticks } from '../model/time.js';
import { textCell } from './csv-cell.js';
import type { TraceHeader } from './header.js';

/** Writes a row for each job of a task as it ends, and at the horizon for the unfinished ones. */
export function jobsWriter(
  { timebase, tasks }: TraceHeader,
  write: (text: string) => void,
): Observer {
  const names = tasks.map(({ name }) => textCell(name));
  const time = (ticks: Ticks | undefined): string =>
    ticks === undefined ? '' : formatTime(ticks, timebase);

  write('task,job,arrival,release,start,finish,deadline,response,missed,outcome\n');
  return {
    job({ task, job, arrival, release, start, finish, deadline, missed, outcome }) {
      if (tasks[task]!.role === 'handler') return;
      const response = finish === undefined ? undefined : finish - arrival;
      const times = [arrival, release, start, finish, deadline, response].map(time).join(',');
      write(`${names[task]},${job},${times},${missed},${outcome}\n`);
    },
  };
}
