import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, loadScenario, simulate } from '../src/index.js';
import { EXAMPLES, ROOT, rtosim } from './support.js';

test.each(EXAMPLES)('scenarios/%s runs, within its bounds', async (file) => {
  const scenario = await loadScenario(`${ROOT}scenarios/${file}`, { allowPlugins: true });
  const { totals, horizon, tasks } = simulate(scenario);
  expect(totals.released).toBeGreaterThan(0);
  expect(totals.busy + totals.overhead + totals.idle).toBeCloseTo(horizon, 6);
  const bounds = new Map(
    analyze(scenario).tasks.map(({ name, responseBound }) => [name, responseBound]),
  );
  for (const { name, maxResponse } of tasks)
    expect(maxResponse ?? 0, name).toBeLessThanOrEqual(bounds.get(name) ?? Infinity);
});

const TRACED = [
  'basics/rate-monotonic',
  'basics/bodies',
  'basics/overload',
  'kernel/interrupts',
  'messages/direct-switch',
];

test.each(TRACED)('scenarios/%s.yaml gives its reference trace', async (name) => {
  const { stdout } = rtosim(['run', `scenarios/${name}.yaml`, '--trace', '-']);
  await expect(stdout).toMatchFileSnapshot(`${ROOT}traces/${basename(name)}.csv`);
});

test('the published JSON Schema is that of the code', () => {
  expect(spawnSync(process.execPath, ['scripts/schema.js', '--check'], { cwd: ROOT }).status).toBe(
    0,
  );
});
