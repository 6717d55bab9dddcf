import type { Argv, Options } from 'yargs';
import { loadScenario, type LoadOptions, type Scenario } from '../input/load.js';
import { parseOverride } from '../input/overrides.js';
import { InputError } from '../model/errors.js';
import { printNotices } from './exit.js';

export interface ScenarioFlags {
  readonly set?: string[];
  readonly horizon?: string;
  readonly seed?: string;
  readonly 'allow-plugins'?: boolean;
  readonly json?: boolean;
}

/** An option with one value. */
export function textOption(
  describe: string,
): Options & { type: 'string'; coerce: (value: string | string[]) => string } {
  const coerce = (value: string | string[]): string => {
    if (value === '') throw new InputError('an option was given an empty value; fill it in');
    if (typeof value === 'string') return value;
    throw new InputError(
      `an option that takes one value was given ${value.join(' and ')}; keep one`,
    );
  };
  return { describe, type: 'string', requiresArg: true, coerce };
}

/** The options of every command that reads a scenario. */
export function withScenarioFlags<Others>(parser: Argv<Others>): Argv<Others & ScenarioFlags> {
  return parser.options({
    set: {
      describe: 'Change a value: tasks.control.wcet=3',
      type: 'string',
      array: true,
      requiresArg: true,
    },
    horizon: textOption('How long to simulate'),
    seed: textOption('The seed of all random draws'),
    'allow-plugins': { describe: 'Load the modules that the file names', type: 'boolean' },
    json: { describe: 'Print one JSON document', type: 'boolean' },
  }) as Argv<Others & ScenarioFlags>;
}

export function withScenarioFile<Others>(
  parser: Argv<Others>,
): Argv<Others & ScenarioFlags & { file: string }> {
  const file = {
    describe: 'A scenario, a task table or another tool’s file',
    type: 'string',
    demandOption: true,
  } as const;
  return withScenarioFlags(parser.positional('file', file));
}

/** The flags that set the key of their own name. */
const KEY_FLAGS = ['horizon', 'seed'] as const;

export function loadOptionsOf(flags: ScenarioFlags): LoadOptions {
  const overrides = [...(flags.set ?? [])];
  const given = KEY_FLAGS.filter((key) => flags[key] !== undefined);
  for (const key of given) overrides.push(`${key}=${flags[key]}`);
  return {
    set: Object.fromEntries(overrides.map(parseOverride)),
    allowPlugins: flags['allow-plugins'],
    label: (key) => (given.some((flag) => flag === key) ? `--${key}` : `--set ${key}`),
  };
}

/** Loads a scenario as the flags say, and prints its notices. */
export async function loadFromFlags(file: string, flags: ScenarioFlags): Promise<Scenario> {
  const scenario = await loadScenario(file, loadOptionsOf(flags));
  printNotices(scenario.notices);
  return scenario;
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}
