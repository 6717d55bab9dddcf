import type { CommandModule } from 'yargs';
import { requireDistinctFiles, writeText } from '../files/output-file.js';
import { diagnose, modelFrom } from '../input/load.js';
import { applyOverrides } from '../input/overrides.js';
import { Problems } from '../input/problems.js';
import { readSource } from '../input/source.js';
import { printNotices } from './exit.js';
import { loadOptionsOf, textOption, withScenarioFile, type ScenarioFlags } from './options.js';
import { relocation } from './relocate.js';

interface ConvertFlags extends ScenarioFlags {
  readonly file: string;
  readonly out?: string;
}

export const convertCommand: CommandModule<object, ConvertFlags> = {
  command: 'convert <file>',
  describe: 'Print any input as a scenario, with its defaults filled in',
  builder: (parser) =>
    withScenarioFile(parser).options({
      out: { ...textOption('Write it to this file; a name in .json gives JSON'), alias: 'o' },
    }),
  handler: convert,
};

/** It imports no module, so it is safe on a file that one does not trust yet. */
async function convert(flags: ConvertFlags): Promise<void> {
  const { file, out = '-' } = flags;
  requireDistinctFiles([file], [flags.out]);
  const { completeDocument, formatYaml } = await import('../input/write-scenario.js');
  const { set = {}, label } = loadOptionsOf(flags);
  const source = applyOverrides(await readSource(file, set), Object.entries(set), label);
  const problems = new Problems();
  const { model } = modelFrom(source, problems);
  printNotices([...source.notices, ...diagnose(source, problems.notices)]);

  const relocate = relocation(file, out, Object.values(set));
  const document = completeDocument(source, model, relocate);
  const isJson = flags.json ?? /\.json$/i.test(out);
  writeText(out, isJson ? `${JSON.stringify(document, null, 2)}\n` : formatYaml(document));
}
