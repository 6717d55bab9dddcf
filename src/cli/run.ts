import type { CommandModule } from 'yargs';
import { OutputFile, requireDistinctFiles } from '../files/output-file.js';
import { chooseHorizon } from '../horizon.js';
import type { Observer } from '../model/events.js';
import { runSummary } from '../report/run-summary.js';
import { Simulation } from '../simulate.js';
import { headerOf } from '../trace/header.js';
import { jobsWriter } from '../trace/jobs-csv.js';
import { summaryOf, totalOf } from '../trace/summary.js';
import { traceWriter } from '../trace/trace-csv.js';
import { CHECK_FAILED } from './exit.js';
import {
  loadFromFlags,
  printJson,
  textOption,
  withScenarioFile,
  type ScenarioFlags,
} from './options.js';
import { runWithProgress } from './progress.js';

interface RunFlags extends ScenarioFlags {
  readonly file: string;
  readonly trace?: string;
  readonly jobs?: string;
  readonly check?: boolean;
}

export const runCommand: CommandModule<object, RunFlags> = {
  command: 'run <file>',
  describe: 'Simulate a scenario',
  builder: (parser) =>
    withScenarioFile(parser).options({
      trace: textOption('Write every event to this CSV file'),
      jobs: textOption('Write a row per job to this CSV file'),
      check: { describe: 'Exit with 1 after a miss, a deadlock or a livelock', type: 'boolean' },
    }),
  handler: run,
};

async function run(flags: RunFlags): Promise<void> {
  requireDistinctFiles([flags.file], [flags.trace, flags.jobs]);
  const scenario = await loadFromFlags(flags.file, flags);
  const horizon = chooseHorizon(scenario);
  const header = headerOf(scenario.model, horizon.time);
  const outputs: OutputFile[] = [];
  const open = (file: string): OutputFile['write'] =>
    outputs[outputs.push(new OutputFile(file)) - 1]!.write;
  const observers: Observer[] = [];
  if (flags.trace !== undefined) observers.push(traceWriter(header, open(flags.trace)));
  if (flags.jobs !== undefined) observers.push(jobsWriter(header, open(flags.jobs)));

  const simulation = new Simulation(scenario, observers, horizon);
  await runWithProgress(simulation);
  const results = simulation.results();
  for (const output of outputs) output.flush();
  for (const output of outputs) output.commit();

  if (flags.json) printJson(summaryOf(results));
  else process.stdout.write(runSummary(results));
  if (flags.check && totalOf(results, 'missed') + results.findings.length > 0)
    process.exitCode = CHECK_FAILED;
}
