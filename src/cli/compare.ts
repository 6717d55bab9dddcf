import type { CommandModule } from 'yargs';
import { textOption, withScenarioFlags, type ScenarioFlags } from './options.js';
import { WINDOW_OPTIONS, type SelectionFlags } from './selection.js';

export interface CompareFlags extends ScenarioFlags, Pick<SelectionFlags, 'from' | 'to'> {
  readonly files: string[];
  readonly vary?: string[];
  readonly gantt?: boolean;
  readonly report?: string;
  readonly check?: boolean;
}

export const compareCommand: CommandModule<object, CompareFlags> = {
  command: 'compare <files..>',
  describe: 'Simulate variants on the same arrivals and demands',
  builder: (parser) =>
    withScenarioFlags(
      parser.positional('files', {
        describe: 'One scenario to vary, or several',
        type: 'string',
        array: true,
        demandOption: true,
      }),
    ).options({
      vary: {
        describe: 'Try each value: scheduler.policy=fp,edf',
        type: 'string',
        array: true,
        requiresArg: true,
      },
      gantt: { describe: 'Draw each schedule in the terminal', type: 'boolean' },
      report: textOption('Write the table and stacked timelines to this HTML file'),
      ...WINDOW_OPTIONS,
      check: { describe: 'Exit with 1 if any variant fails "run --check"', type: 'boolean' },
    }),
  handler: async (flags) => (await import('./compare-variants.js')).compareVariants(flags),
};
