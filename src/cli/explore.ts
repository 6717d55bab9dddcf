import type { CommandModule } from 'yargs';
import { textOption, withScenarioFile, type ScenarioFlags } from './options.js';

export interface ExploreFlags extends ScenarioFlags {
  readonly file: string;
  readonly object?: string;
  readonly mode?: string;
  readonly interrupts?: string;
  readonly preemptions?: string;
  readonly steps?: string;
  readonly jobs?: string;
  readonly all?: boolean;
  readonly replay?: string;
}

export const exploreCommand: CommandModule<object, ExploreFlags> = {
  command: 'explore <file>',
  describe: 'Try every placement of preemptions in shared objects',
  builder: (parser) =>
    withScenarioFile(parser)
      .options({
        object: textOption('Only this object'),
        mode: {
          ...textOption(
            'Preempt by priority, or switch anywhere; by default, as the scheduler can',
          ),
          choices: ['nested', 'free'],
        },
        interrupts: textOption('In place of a mode: exactly so many interrupts inside one task'),
        preemptions: textOption('Try every schedule with up to so many preemptions'),
        steps: textOption('Stop after so many steps; 8,000,000 unless there is another bound'),
        jobs: textOption('How often each task runs its body; by default, once'),
        all: {
          describe: 'Count all violations, instead of stopping at the first',
          type: 'boolean',
        },
        replay: textOption('Show only the schedule with this list of choices'),
      })
      .conflicts({ interrupts: 'mode', replay: ['preemptions', 'steps', 'all'] }),
  handler: async (flags) => (await import('./explore-objects.js')).exploreObjects(flags),
};
