import type { EventListener } from '../model/events.js';
import { textGantt } from '../report/gantt-text.js';
import { omissions } from '../report/omissions.js';
import { runData, type ReportData, type RunData, type RunExtras } from '../report/report-data.js';
import type { Selection } from '../trace/filter.js';
import type { TraceHeader } from '../trace/header.js';
import { Replay } from '../trace/replay.js';
import { MOST_RECORDS, Recorder } from '../trace/schedule.js';
import { Statistics } from '../trace/statistics.js';
import { printNotices } from './exit.js';
import { selectionOf, widthOf, type SelectionFlags } from './selection.js';

/** Enough for the start of a run, which is all that a terminal shows unless told otherwise. */
const RECORDS_OF_A_START = 5000;

interface ViewFlags extends SelectionFlags {
  readonly gantt?: boolean;
  readonly report?: string;
}

/** Watches a run for the pictures that the flags ask for. */
export class Views {
  readonly event: EventListener;
  private readonly replay: Replay;
  private readonly selection: Selection;
  private readonly forGantt: Recorder;
  private readonly forReport: Recorder;
  private readonly statistics: Statistics;

  /** So many `runs` share one report, and its limit. */
  constructor(
    header: TraceHeader,
    private readonly flags: ViewFlags,
    runs = 1,
  ) {
    this.selection = selectionOf(flags, header);
    const { window } = this.selection;
    const limit = flags.to === undefined ? RECORDS_OF_A_START + header.tasks.length : MOST_RECORDS;
    this.forGantt = new Recorder(header, window, limit);
    this.forReport = new Recorder(header, window, MOST_RECORDS / runs);
    this.statistics = new Statistics(header);
    this.replay = new Replay(header, [
      ...(flags.gantt ? [this.forGantt] : []),
      ...(flags.report === undefined ? [] : [this.forReport, this.statistics]),
    ]);
    this.event = this.replay.event;
  }

  finish(): void {
    this.replay.finish();
  }

  gantt(stream: NodeJS.WriteStream): string {
    const options = { width: widthOf(stream), whole: this.flags.to !== undefined };
    return textGantt(this.forGantt.schedule, { ...options, tasks: this.selection.tasks });
  }

  runData(label: string, extras: RunExtras = {}): RunData {
    const shown = this.selection.tasks;
    return runData(label, this.forReport.schedule, this.statistics, { ...extras, shown });
  }
}

/** The page, whose omissions are told on standard error too. */
export async function reportPage(data: ReportData): Promise<string> {
  const { schedule } = data.runs.reduce((a, b) => (b.schedule.end < a.schedule.end ? b : a));
  printNotices(omissions(schedule).map((message) => ({ message })));
  return (await import('../report/html.js')).htmlReport(data);
}
