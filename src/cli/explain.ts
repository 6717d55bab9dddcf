import type { CommandModule } from 'yargs';
import { textOption, withScenarioFlags, type ScenarioFlags } from './options.js';
import { WINDOW_OPTIONS, type SelectionFlags } from './selection.js';

export interface ExplainFlags extends ScenarioFlags, Pick<SelectionFlags, 'from' | 'to'> {
  readonly file: string;
  readonly task?: string;
  readonly job?: string;
}

export const explainCommand: CommandModule<object, ExplainFlags> = {
  command: 'explain <file>',
  describe: 'Say where one job’s response time went',
  builder: (parser) =>
    withScenarioFlags(
      parser.positional('file', {
        describe: 'A scenario or a trace',
        type: 'string',
        demandOption: true,
      }),
    ).options({
      task: textOption('The task; by default, that of the worst job'),
      job: textOption('The job’s number, from 0; by default, the worst'),
      ...WINDOW_OPTIONS,
    }),
  handler: async (flags) => (await import('./explain-job.js')).explainJob(flags),
};
