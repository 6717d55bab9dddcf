import { suggestion } from '../input/problems.js';
import { parseTime, toTicks } from '../input/written-time.js';
import { InputError } from '../model/errors.js';
import { formatTime, type Ticks } from '../model/time.js';
import { filtered, type Selection } from '../trace/filter.js';
import type { TraceHeader } from '../trace/header.js';
import { traceWriter, type TraceWriter } from '../trace/trace-csv.js';
import { printNotices } from './exit.js';
import { textOption } from './options.js';

export interface SelectionFlags {
  readonly from?: string;
  readonly to?: string;
  readonly tasks?: string;
  readonly events?: string;
}

export const WINDOW_OPTIONS = {
  from: textOption('Show or keep what happens from this time on'),
  to: textOption('Show or keep what happens up to this time'),
};

export const SELECTION_OPTIONS = {
  ...WINDOW_OPTIONS,
  tasks: textOption('Show or keep only these tasks: a,b'),
  events: textOption('Keep only these events in a CSV trace: miss,complete'),
};

const SELECTION_FLAGS = ['from', 'to', 'tasks', 'events'] as const;
const PIPE_WIDTH = 100;

/** The width for a chart on this stream. */
export function widthOf(stream: NodeJS.WriteStream): number {
  return stream.columns || Number(process.env.COLUMNS) || PIPE_WIDTH;
}

/** Refuses those of the flags that were given, since nothing would use them. */
export function refuseUnused(
  flags: SelectionFlags,
  needs: string,
  names: readonly (keyof SelectionFlags)[] = SELECTION_FLAGS,
): void {
  const unused = names.find((name) => flags[name] !== undefined);
  if (unused !== undefined) throw new InputError(`--${unused} has no effect without ${needs}`);
}

export function selectionOf(flags: SelectionFlags, header: TraceHeader): Selection {
  const { horizon, timebase } = header;
  const start = timeFlag('from', flags.from, header) ?? 0;
  const end = Math.min(horizon, timeFlag('to', flags.to, header) ?? horizon);
  if (start >= end) {
    const limit = end === horizon ? `the horizon, ${formatTime(horizon, timebase)}` : '--to';
    throw new InputError(`the window is empty: --from (by default 0) must come before ${limit}`);
  }
  return {
    window: { start, end },
    tasks: flags.tasks === undefined ? undefined : new Set(taskList(flags.tasks, header)),
    events: flags.events === undefined ? undefined : new Set(flags.events.split(/\s*,\s*/)),
  };
}

function timeFlag(name: string, text: string | undefined, header: TraceHeader): Ticks | undefined {
  if (text === undefined) return undefined;
  const written = parseTime(text);
  const ticks = typeof written === 'string' ? written : toTicks(written, header.timebase);
  if (typeof ticks === 'string') throw new InputError(`--${name}: ${ticks}`);
  return ticks;
}

export function taskIndex(flag: string, name: string, { tasks }: TraceHeader): number {
  const names = tasks.map((task) => task.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(`--${flag}: no task is named "${name}"${suggestion(name, names)}`);
}

/** A name may itself hold commas, so the longest that fits is taken. */
function taskList(text: string, header: TraceHeader): number[] {
  const names = new Set(header.tasks.map(({ name }) => name));
  const pieces = text.split(',');
  const indices: number[] = [];
  while (pieces.length > 0) {
    let count = pieces.length;
    while (count > 1 && !names.has(pieces.slice(0, count).join(',').trim())) count--;
    indices.push(taskIndex('tasks', pieces.splice(0, count).join(',').trim(), header));
  }
  return indices;
}

/** Writes the selected events as a trace, whose `meta` rows say what was left out. */
export function selectiveWriter(
  flags: SelectionFlags,
  header: TraceHeader,
  write: (text: string) => void,
): TraceWriter {
  const given = SELECTION_FLAGS.filter((name) => flags[name] !== undefined);
  if (given.length === 0) return traceWriter(header, write);
  const filter = [header.filter ?? [], given.map((name) => `${name} ${flags[name]}`)].flat();
  const selection = selectionOf(flags, header);
  const writer = traceWriter({ ...header, filter: filter.join(' and ') }, write);
  const pass = filtered(selection, writer.event);
  // Plug-ins add events, so a mistyped name shows only by never occurring.
  const unseen = new Set(selection.events);
  return {
    event(time, event, ...rest) {
      if (unseen.size > 0) unseen.delete(event);
      pass(time, event, ...rest);
    },
    finish() {
      writer.finish();
      printNotices([...unseen].map((name) => ({ message: `--events: no "${name}" occurred` })));
    },
  };
}
