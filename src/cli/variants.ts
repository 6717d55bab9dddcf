import { scenarioFrom, type Scenario } from '../input/load.js';
import { parseOverride } from '../input/overrides.js';
import { readSource, type Source } from '../input/source.js';
import { InputError } from '../model/errors.js';
import { formatTime, greatestCommonDivisor, type Timebase } from '../model/time.js';
import { inOtherUnit } from '../trace/units.js';
import type { CompareFlags } from './compare.js';
import { loadOptionsOf } from './options.js';

export interface Variant {
  readonly label: string;
  /** What sets it apart: its file, if there are several, and its value of each varied key. */
  readonly choices: readonly (readonly [key: string, value: string])[];
  readonly file: string;
  /** Its values of the varied keys. */
  readonly set: Readonly<Record<string, unknown>>;
  readonly scenario: Scenario;
}

interface Draft extends Omit<Variant, 'label' | 'scenario'> {
  readonly source: Source;
}

const MOST_VARIANTS = 64;
const SHARED_KEYS = ['unit', 'resolution', 'horizon'];

/** Each file with each combination of the varied values, on one resolution and one seed. */
export async function loadVariants(flags: CompareFlags): Promise<Variant[]> {
  const drafts = await draftsOf(flags);
  const options = loadOptionsOf(flags);
  const load = async ({ source, ...draft }: Draft, shared = {}): Promise<Variant> => {
    const set = { ...options.set, ...shared, ...draft.set };
    const label = labelOf(draft);
    return { ...draft, label, scenario: await scenarioFrom(source, { ...options, set }) };
  };
  const variants: Variant[] = [];
  for (const draft of drafts) variants.push(await load(draft));

  const { timebase, seed } = variants[0]!.scenario.model;
  const tick = commonTick(variants, timebase);
  for (const [at, { scenario }] of variants.entries()) {
    const own = scenario.model.timebase;
    const resolution = formatTime(1, inOtherUnit(tick, own.unit)!);
    if (resolution !== formatTime(1, own) || scenario.model.seed !== seed)
      variants[at] = await load(drafts[at]!, { resolution, seed });
  }
  return variants;
}

async function draftsOf({ files, vary = [] }: CompareFlags): Promise<Draft[]> {
  const axes = vary.map(parseAxis);
  const count = axes.reduce((product, [, values]) => product * values.length, files.length);
  if (count < 2)
    throw new InputError('there is nothing to compare; add --vary KEY=A,B, or another file');
  if (count > MOST_VARIANTS)
    throw new InputError(`${count} variants are more than ${MOST_VARIANTS}; use "rtosim sweep"`);
  let drafts: Draft[] = [];
  for (const file of files) {
    drafts.push({
      file,
      choices: files.length > 1 ? [['file', file]] : [],
      set: {},
      source: await readSource(file),
    });
  }
  for (const [key, values] of axes) {
    if (Object.hasOwn(drafts[0]!.set, key))
      throw new InputError(`--vary ${key} is given twice; list its values once`);
    drafts = drafts.flatMap((draft) =>
      values.map((value) => ({
        ...draft,
        choices: [
          ...draft.choices,
          [key, typeof value === 'string' ? value : JSON.stringify(value)] as const,
        ],
        set: { ...draft.set, [key]: value },
      })),
    );
  }
  return drafts;
}

function labelOf({ choices }: Pick<Variant, 'choices'>): string {
  return choices.map(([key, value]) => (key === 'file' ? value : `${key}=${value}`)).join(', ');
}

/** The values are a YAML list without its brackets, so they may be lists and maps themselves. */
function parseAxis(text: string): [key: string, values: unknown[]] {
  const usage = `--vary ${text}: write KEY=A,B, such as scheduler.policy=fp,edf`;
  let [key, values]: readonly [string, unknown] = ['', undefined];
  try {
    [key, values] = parseOverride(`${text.replace('=', '=[')}]`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (!Array.isArray(values) || values.length === 0) throw new InputError(usage);
  if (SHARED_KEYS.includes(key))
    throw new InputError(`--vary ${key}: all variants share one ${key}; give it with --set`);
  return [key, values];
}

/** The longest tick that divides every variant's. */
function commonTick(variants: readonly Variant[], { unit }: Timebase): Timebase {
  const ticks = variants.map(({ file, scenario }) => {
    const { timebase } = scenario.model;
    const converted = inOtherUnit(timebase, unit);
    if (converted !== undefined) return converted;
    const message = `it counts in ${timebase.unit}, and the first file in ${unit}; use one unit`;
    throw new InputError([{ file, message }]);
  });
  const decimals = Math.max(...ticks.map((tick) => tick.decimals));
  const multiples = ticks.map((tick) => tick.multiple * 10 ** (decimals - tick.decimals));
  return { unit, multiple: multiples.reduce(greatestCommonDivisor), decimals };
}
