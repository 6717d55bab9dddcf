import type { CommandModule } from 'yargs';
import { textOption, withScenarioFlags, type ScenarioFlags } from './options.js';

export interface GenerateFlags extends ScenarioFlags {
  readonly file?: string;
  readonly tasks?: string;
  readonly utilization?: string;
  readonly periods?: string;
  readonly deadlines?: string;
  readonly method?: string;
  readonly unit?: string;
  readonly samples?: string;
  readonly out?: string;
}

export const generateCommand: CommandModule<object, GenerateFlags> = {
  command: 'generate [file]',
  describe: 'Write random task sets as scenarios',
  builder: (parser) =>
    withScenarioFlags(
      parser.positional('file', { describe: 'A sweep file to take the sets of', type: 'string' }),
    )
      .options({
        tasks: textOption('How many tasks; the default is 10'),
        utilization: textOption('Their utilization; the default is 0.7'),
        periods: textOption('MIN..MAX (log-uniform), A,B,C or automotive'),
        deadlines: textOption('implicit or constrained'),
        method: textOption('uunifast, uunifast-discard or randfixedsum'),
        unit: textOption('The unit of the scenario'),
        samples: { ...textOption('How many sets'), alias: 'count' },
        out: { ...textOption('A file in .yaml or .json for one set, or a folder'), alias: 'o' },
      })
      .example('$0 generate --tasks 5 --utilization 0.8 --periods 10ms..1s', 'Print one set')
      .example('$0 generate --set generate.sections.resources=3', 'Any key of a sweep’s generate'),
  handler: async (flags) => (await import('./sweep/generate-sets.js')).generateSets(flags),
};
