import type { EventListener } from '../model/events.js';
import { textGantt } from '../report/gantt-text.js';
import type { Selection } from '../trace/filter.js';
import type { TraceHeader } from '../trace/header.js';
import { Replay } from '../trace/replay.js';
import { Recorder } from '../trace/schedule.js';
import { selectionOf, widthOf, type SelectionFlags } from './selection.js';

/** Enough for the start of a run, which is all that a terminal shows unless told otherwise. */
const RECORDS_OF_A_START = 5000;

/** Watches a run for the pictures that the flags ask for. */
export class Views {
  readonly event: EventListener;
  private readonly replay: Replay;
  private readonly selection: Selection;
  private readonly forGantt: Recorder;

  constructor(
    header: TraceHeader,
    private readonly flags: SelectionFlags,
  ) {
    this.selection = selectionOf(flags, header);
    const limit = flags.to === undefined ? RECORDS_OF_A_START : undefined;
    this.forGantt = new Recorder(header, this.selection.window, limit);
    this.replay = new Replay(header, [this.forGantt]);
    this.event = this.replay.event;
  }

  finish(): void {
    this.replay.finish();
  }

  gantt(stream: NodeJS.WriteStream): string {
    const options = { width: widthOf(stream), whole: this.flags.to !== undefined };
    return textGantt(this.forGantt.schedule, { ...options, tasks: this.selection.tasks });
  }
}
