import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkScenario } from './check-scenario.js';
import { randomScenario } from './random-scenario.js';

const RUNS = Math.ceil(Number(process.env.RTOSIM_RUNS ?? 300));

test(
  'scenarios that mix all mechanisms keep the accounts, the rules of a trace and every bound',
  { timeout: 0 },
  async () => {
    const counts = { refused: 0, unproved: 0, bounded: 0, proved: 0 };
    const scenarios = fc.noBias(fc.noShrink(fc.nat())).map(randomScenario);
    const property = fc.asyncProperty(
      scenarios,
      async (document) => void counts[await checkScenario(document)]++,
    );
    await fc.assert(property, { seed: 13, numRuns: RUNS });
    // The property would say little if most scenarios were refused or had no bounds.
    expect(counts.refused).toBeLessThan(0.3 * RUNS);
    expect(counts.proved).toBeGreaterThan(0.2 * RUNS);
  },
);
