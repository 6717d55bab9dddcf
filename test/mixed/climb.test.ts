import { expect, test } from 'vitest';
import { buildScenario, InputError } from '../../src/index.js';
import { checkMargins, checkTransformations, checkWitnesses } from './check-claims.js';
import { climb } from './climb.js';
import { diceFrom, FEATURES, randomScenario } from './random-scenario.js';

const RUNS = Math.ceil(Number(process.env.RTOSIM_RUNS ?? 300) / 2.5);
const STEPS = 20;

/** Scenarios with so many mechanisms of the list each: with few, the bounds are tight. */
async function* scenarios(runs, features, count) {
  for (let seed = 0; seed < runs; seed++) {
    const dice = diceFrom(-1 - seed);
    const only = Array.from({ length: count }, () => dice.pick(features));
    const scenario = await buildScenario(randomScenario(seed, only)).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (scenario !== undefined) yield { seed, dice, scenario };
  }
}

test('a search for the worst run passes no bound', { timeout: 0 }, async () => {
  for await (const { seed, dice, scenario } of scenarios(RUNS, FEATURES, 3))
    expect(climb(scenario, dice, STEPS), `seed ${seed}`).toBeUndefined();
});

test('the search finds the one phasing that passes a bound one tick too low', async () => {
  const scenario = await buildScenario({
    scheduler: { preemption: 'none' },
    tasks: [
      { name: 'high', minInterarrival: 100, wcet: 2 },
      { name: 'low', minInterarrival: 200, offset: 30, wcet: 20 },
    ],
  });
  const promises = [{ bound: 20 }, { bound: Infinity }];
  expect(climb(scenario, diceFrom(1), 300, promises)).toBe('high is bounded by 20, but takes 21');
});

test('witnesses, margins and transformed scenarios do as they claim', { timeout: 0 }, async () => {
  let [transformed, grown] = [0, 0];
  for await (const { dice, scenario } of scenarios(RUNS / 10, ['limited', 'threads', 'costs'], 1)) {
    await checkWitnesses(scenario);
    grown += await checkMargins(scenario, dice, STEPS);
    transformed += await checkTransformations(scenario, dice, STEPS);
  }
  expect(Math.min(transformed, grown)).toBeGreaterThan(0);
});
