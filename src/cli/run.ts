import type { CommandModule } from 'yargs';
import { OutputFile, requireDistinctFiles } from '../files/output-file.js';
import { chooseHorizon } from '../horizon.js';
import { InputError } from '../model/errors.js';
import type { Observer } from '../model/events.js';
import { runSummary } from '../report/run-summary.js';
import { Simulation } from '../simulate.js';
import { headerOf } from '../trace/header.js';
import { jobsWriter } from '../trace/jobs-csv.js';
import { summaryOf, totalOf } from '../trace/summary.js';
import { CHECK_FAILED } from './exit.js';
import {
  loadFromFlags,
  printJson,
  textOption,
  withScenarioFile,
  type ScenarioFlags,
} from './options.js';
import { runWithProgress } from './progress.js';
import {
  refuseUnused,
  SELECTION_OPTIONS,
  selectiveWriter,
  type SelectionFlags,
} from './selection.js';

interface RunFlags extends ScenarioFlags, SelectionFlags {
  readonly file: string;
  readonly trace?: string;
  readonly jobs?: string;
  readonly report?: string;
  readonly gantt?: boolean;
  readonly check?: boolean;
}

export const runCommand: CommandModule<object, RunFlags> = {
  command: 'run <file>',
  describe: 'Simulate a scenario',
  builder: (parser) =>
    withScenarioFile(parser).options({
      gantt: { describe: 'Draw the schedule in the terminal', type: 'boolean' },
      trace: textOption('Write every event to this CSV file'),
      jobs: textOption('Write a row per job to this CSV file'),
      ...SELECTION_OPTIONS,
      check: { describe: 'Exit with 1 after a miss, a deadlock or a livelock', type: 'boolean' },
    }),
  handler: run,
};

async function run(flags: RunFlags): Promise<void> {
  const files = [flags.trace, flags.jobs, flags.report];
  const isViewed = flags.gantt || flags.report !== undefined;
  checkFlags(flags, files, isViewed);
  const scenario = await loadFromFlags(flags.file, flags);
  const horizon = chooseHorizon(scenario);
  const header = headerOf(scenario.model, horizon.time);
  const outputs = files.map((file) => (file === undefined ? undefined : new OutputFile(file)));
  const [traceFile, jobsFile] = outputs;
  const trace = traceFile && selectiveWriter(flags, header, traceFile.write);
  const jobs = jobsFile && jobsWriter(header, jobsFile.write);
  const views = isViewed ? new (await import('./views.js')).Views(header, flags) : undefined;

  const observers: Observer[] = [trace, jobs, views].filter((observer) => observer !== undefined);
  const simulation = new Simulation(scenario, observers, horizon);
  await runWithProgress(simulation);
  const results = simulation.results();
  trace?.finish();
  views?.finish();
  for (const output of outputs) output?.flush();
  for (const output of outputs) output?.commit();

  // Standard output carries one thing: JSON, a file, or else the text for people.
  const forPeople = flags.json || files.includes('-') ? process.stderr : process.stdout;
  if (flags.gantt) forPeople.write(`${views!.gantt(forPeople)}\n`);
  if (flags.json) printJson(summaryOf(results));
  else forPeople.write(runSummary(results));
  if (flags.check && totalOf(results, 'missed') + results.findings.length > 0)
    process.exitCode = CHECK_FAILED;
}

function checkFlags(flags: RunFlags, files: (string | undefined)[], isViewed: boolean): void {
  requireDistinctFiles([flags.file], files);
  if (flags.json && files.includes('-'))
    throw new InputError('--json needs standard output to itself; give "-" a file name');
  if (flags.trace !== undefined) return;
  refuseUnused(flags, '--trace', ['events']);
  if (!isViewed) refuseUnused(flags, '--gantt, --report or --trace');
}
