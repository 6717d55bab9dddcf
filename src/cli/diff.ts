import { setImmediate } from 'node:timers/promises';
import type { CommandModule } from 'yargs';
import { CHECK_FAILED } from './exit.js';
import { printJson } from './options.js';

interface DiffFlags {
  readonly a: string;
  readonly b: string;
  readonly json?: boolean;
}

const EVENTS_BETWEEN_PAUSES = 1 << 14;

export const diffCommand: CommandModule<object, DiffFlags> = {
  command: 'diff <a> <b>',
  describe: 'Find where two traces part, and how their tasks fared',
  builder: (parser) =>
    parser
      .positional('a', { describe: 'A trace', type: 'string', demandOption: true })
      .positional('b', { describe: 'Another trace', type: 'string', demandOption: true })
      .options({ json: { describe: 'Print one JSON document', type: 'boolean' } }),
  handler: diff,
};

async function diff({ a, b, json }: DiffFlags): Promise<void> {
  const { TraceReader } = await import('./trace-reader/reader.js');
  const { TraceDiff } = await import('../trace/diff.js');
  const { differenceDocument, differenceText } = await import('../report/difference.js');
  const comparison = new TraceDiff(new TraceReader(a), new TraceReader(b));
  while (comparison.step(EVENTS_BETWEEN_PAUSES)) await setImmediate();
  const { result } = comparison;
  if (result.first !== undefined) process.exitCode = CHECK_FAILED;
  if (json) printJson(differenceDocument(result));
  else process.stdout.write(differenceText(result, a, b));
}
