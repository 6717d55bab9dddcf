import { setImmediate } from 'node:timers/promises';
import { exploreBySchedule, type Exploration, type ExploreOptions } from '../explore/explore.js';
import { explorationText } from '../explore/text.js';
import { InputError } from '../model/errors.js';
import { CHECK_FAILED, printNotices } from './exit.js';
import type { ExploreFlags } from './explore.js';
import { loadFromFlags, printJson } from './options.js';

export async function exploreObjects(flags: ExploreFlags): Promise<void> {
  const options: ExploreOptions = {
    object: flags.object,
    mode: flags.mode as ExploreOptions['mode'],
    interrupts: wholeNumber(flags, 'interrupts', 1),
    preemptions: wholeNumber(flags, 'preemptions', 0),
    steps: wholeNumber(flags, 'steps', 1),
    jobs: wholeNumber(flags, 'jobs', 1),
    all: flags.all,
    replay: flags.replay,
  };
  const scenario = await loadFromFlags(flags.file, flags);
  if (flags.horizon !== undefined || flags.seed !== undefined) {
    printNotices([
      { message: 'explore uses neither time nor chance, so --horizon and --seed change nothing' },
    ]);
  }
  const exploration = await interruptibly(exploreBySchedule(scenario, options));
  if (flags.json) printJson(exploration);
  else process.stdout.write(explorationText(exploration, scenario.model, options));
  if (exploration.violated) process.exitCode = CHECK_FAILED;
}

/** Lets Ctrl-C through now and then. */
async function interruptibly(search: Generator<void, Exploration>): Promise<Exploration> {
  for (let schedules = 1; ; schedules++) {
    const { done, value } = search.next();
    if (done) return value;
    if (schedules % 64 === 0) await setImmediate();
  }
}

function wholeNumber(
  flags: ExploreFlags,
  name: 'interrupts' | 'preemptions' | 'steps' | 'jobs',
  least: number,
): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const number = text.trim() === '' ? NaN : Number(text.replaceAll(',', ''));
  if (Number.isSafeInteger(number) && number >= least) return number;
  throw new InputError(`--${name} takes a whole number from ${least}, not "${text}"`);
}
