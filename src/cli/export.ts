import type { CommandModule } from 'yargs';
import { textOption } from './options.js';
import { SELECTION_OPTIONS, type SelectionFlags } from './selection.js';

export interface ExportFlags extends SelectionFlags {
  readonly trace: string;
  readonly out: string;
}

export const exportCommand: CommandModule<object, ExportFlags> = {
  command: 'export <trace>',
  describe: 'Turn a trace into a chart, a report or another tool’s format',
  builder: (parser) =>
    parser
      .positional('trace', { describe: 'From "run --trace"', type: 'string', demandOption: true })
      .options({
        out: {
          ...textOption('A file ending in .svg, .html, .json (Perfetto), .vcd or .csv'),
          demandOption: true,
        },
        ...SELECTION_OPTIONS,
      }),
  handler: async (flags) => (await import('./export-trace.js')).exportTrace(flags),
};
