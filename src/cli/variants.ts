import { scenarioFrom, type Scenario } from '../input/load.js';
import { END_OF_KEY, parseOverride } from '../input/overrides.js';
import { sharedResolution } from '../input/resolve-times.js';
import { openSource } from '../input/source.js';
import { InputError } from '../model/errors.js';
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

type Draft = Omit<Variant, 'label' | 'scenario'>;

const MOST_VARIANTS = 64;
const SHARED_KEYS = ['unit', 'resolution', 'horizon'];

/** Each file with each combination of the varied values, on one resolution and one seed. */
export async function loadVariants(flags: CompareFlags): Promise<Variant[]> {
  const options = loadOptionsOf(flags);
  const drafts = draftsOf(flags);
  const readers = new Map([...new Set(flags.files)].map((file) => [file, openSource(file)]));
  const loadAll = async (shared = {}): Promise<Variant[]> => {
    const variants: Variant[] = [];
    for (const draft of drafts) {
      const set = { ...options.set, ...shared, ...draft.set };
      const label = (key: string): string =>
        Object.hasOwn(draft.set, key) ? `--vary ${key}` : options.label!(key);
      const source = await readers.get(draft.file)!(set);
      const scenario = await scenarioFrom(source, { ...options, set, label });
      variants.push({ ...draft, label: labelOf(draft), scenario });
    }
    return variants;
  };
  const models = (await loadAll()).map(({ scenario }) => scenario.model);
  const resolution = sharedResolution(models.map(({ timebase }) => timebase));
  if (resolution !== undefined) return loadAll({ resolution, seed: models[0]!.seed });
  const units = [...new Set(models.map(({ timebase }) => timebase.unit))];
  throw new InputError(`the files count in ${units.join(' and ')}; use units that convert`);
}

function draftsOf({ files, vary = [] }: CompareFlags): Draft[] {
  const axes = vary.map(parseAxis);
  const count = axes.reduce((product, [, values]) => product * values.length, files.length);
  if (count < 2)
    throw new InputError('there is nothing to compare; add --vary KEY=A,B, or another file');
  if (count > MOST_VARIANTS)
    throw new InputError(`${count} variants are more than ${MOST_VARIANTS}; use "rtosim sweep"`);
  let drafts = files.map((file): Draft => ({
    file,
    choices: files.length > 1 ? [['file', file]] : [],
    set: {},
  }));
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
    [key, values] = parseOverride(`${text.replace(END_OF_KEY, '=[')}]`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (!Array.isArray(values) || values.length === 0) throw new InputError(usage);
  if (SHARED_KEYS.includes(key))
    throw new InputError(`--vary ${key}: all variants share one ${key}; give it with --set`);
  return [key, values];
}
