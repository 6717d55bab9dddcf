import { basename, extname } from 'node:path';
import { OutputFile, requireDistinctFiles } from '../files/output-file.js';
import { InputError } from '../model/errors.js';
import { svgGantt } from '../report/gantt-svg.js';
import { filterWarning, omissions } from '../report/omissions.js';
import { PerfettoWriter } from '../trace/perfetto.js';
import { Recorder } from '../trace/schedule.js';
import { VcdWriter } from '../trace/vcd.js';
import { replay, traceSource, type EventSource } from './event-source.js';
import { printNotices } from './exit.js';
import type { ExportFlags } from './export.js';
import { refuseUnused, selectionOf, selectiveWriter } from './selection.js';
import { reportPage, Views } from './views.js';

type Exporter = (
  source: EventSource,
  flags: ExportFlags,
  write: (text: string) => void,
) => Promise<void>;

const EXPORTERS: Readonly<Record<string, Exporter>> = {
  async '.svg'(source, flags, write) {
    const { window, tasks } = selectionOf(flags, source.header);
    const recorder = new Recorder(source.header, window);
    await replay(source, [recorder]);
    printNotices(omissions(recorder.schedule).map((message) => ({ message })));
    write(svgGantt(recorder.schedule, tasks));
  },

  async '.html'(source, flags, write) {
    const views = new Views(source.header, { ...flags, report: flags.out });
    await source.play(views.event);
    views.finish();
    const title = basename(flags.trace);
    write(await reportPage({ title, runs: [views.runData(title)] }));
  },

  async '.json'(source, flags, write) {
    warnIfFiltered(source);
    const writer = new PerfettoWriter(source.header, selectionOf(flags, source.header), write);
    await replay(source, [writer]);
    writer.finish();
  },

  async '.vcd'(source, flags, write) {
    warnIfFiltered(source);
    const writer = new VcdWriter(source.header, selectionOf(flags, source.header));
    await replay(source, [writer]);
    writer.begin(write);
    await replay(source, [writer]);
    writer.finish();
  },

  async '.csv'(source, flags, write) {
    const writer = selectiveWriter(flags, source.header, write);
    await source.play(writer.event);
    writer.finish();
  },
};

function warnIfFiltered({ header }: EventSource): void {
  printNotices(filterWarning(header).map((message) => ({ message })));
}

export async function exportTrace(flags: ExportFlags): Promise<void> {
  const format = extname(flags.out).toLowerCase();
  const exporter = EXPORTERS[format];
  if (exporter === undefined) {
    const message = `the name says which format to write; end it in ${Object.keys(EXPORTERS).join(', ')}`;
    throw new InputError([{ file: flags.out, message }]);
  }
  if (format !== '.csv') refuseUnused(flags, 'an --out that ends in .csv', ['events']);
  requireDistinctFiles([flags.trace], [flags.out]);
  const source = traceSource(flags.trace);
  const output = new OutputFile(flags.out);
  await exporter(source, flags, output.write);
  output.commit();
}
