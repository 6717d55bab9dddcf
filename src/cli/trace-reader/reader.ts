import { statSync } from 'node:fs';
import { readTextChunks } from '../../files/read-text.js';
import type { InputError } from '../../model/errors.js';
import { NOBODY } from '../../model/events.js';
import type { Ticks } from '../../model/time.js';
import { cellText } from '../../trace/csv-cell.js';
import type { TraceEvent } from '../../trace/diff.js';
import type { TraceHeader } from '../../trace/header.js';
import { readMeta, type TraceNumbers } from './meta.js';
import { findTraceHeader, traceError, traceRows, type TraceRow } from './rows.js';

/** Whether a file can be read more than once, which a pipe cannot. */
export function isRereadable(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function isTraceFile(file: string): boolean {
  if (!isRereadable(file)) return false;
  const [start = ''] = readTextChunks(file);
  return findTraceHeader(start) !== undefined;
}

/** Streams a trace, and refuses with its line whatever `rtosim run` cannot have written. */
export class TraceReader {
  readonly header: TraceHeader;
  private readonly rows: Generator<TraceRow, void>;
  private readonly numbers: TraceNumbers;
  private readonly indices: ReadonlyMap<string, number>;
  private row: TraceRow | undefined;
  private line = 1;
  private now: Ticks = 0;
  private nowText = '0';

  constructor(private readonly file: string) {
    this.rows = traceRows(file);
    const meta: TraceRow[] = [];
    while (this.pull()?.event.toLowerCase() === 'meta') meta.push(this.row!);
    ({ header: this.header, numbers: this.numbers } = readMeta(file, meta, this.line));
    this.indices = new Map(this.header.tasks.map(({ name }, index) => [name, index]));
  }

  /** The next event. The last is `end`, after which there is nothing to read. */
  next(): TraceEvent {
    const { row } = this;
    const event = cellText(row?.event ?? '').toLowerCase();
    const following = this.pull();
    if (row === undefined || (following === undefined && event !== 'end')) {
      throw this.error('the trace is cut short: it stops here, without its "end" row');
    }
    if (event === 'end' && following !== undefined)
      throw this.error('this row follows the "end" row; a file holds one trace');
    return this.eventOf(row, event);
  }

  close(): void {
    this.rows.return();
  }

  private pull(): TraceRow | undefined {
    this.row = this.rows.next().value ?? undefined;
    this.line = this.row?.line ?? this.line;
    return this.row;
  }

  private eventOf(row: TraceRow, event: string): TraceEvent {
    const { line } = row;
    const { numbers, header } = this;
    const time = row.time === this.nowText ? this.now : numbers.time(row.time, line);
    if (time < this.now || event === 'meta')
      throw this.error('this row is out of order; a trace must not be sorted', line);
    if (time > header.horizon) throw this.error(`${row.time} is after the horizon`, line);
    if (event === '') throw this.error('this row names no event', line);
    [this.now, this.nowText] = [time, row.time];
    const task = row.task === '' ? NOBODY : this.indices.get(cellText(row.task));
    if (task === undefined) throw this.error(`no "meta" row names the task "${row.task}"`, line);
    return {
      line,
      time,
      event,
      task,
      job: row.job === '' ? NOBODY : numbers.integer(row.job, line, 'job'),
      subject: event === 'wake' ? row.subject.toLowerCase() : cellText(row.subject),
      value: row.value === '' ? undefined : numbers.time(row.value, line),
      by: cellText(row.by),
    };
  }

  private error(message: string, line = this.line): InputError {
    return traceError(this.file, line, message);
  }
}
