import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rtosim, scratch } from '../support.js';

const SET = `unit: ms
scheduler: { preemption: none, priorities: opa }
tasks:
  - { name: fast, wcet: 1, minInterarrival: 5, jitter: 0.5 }
  - { name: slow, wcet: 2.5, minInterarrival: 20 }
`;
const POINTS = `scheduler: { preemption: points }
tasks:
  - { name: a, wcet: 2, period: 7 }
  - { name: b, period: 99, body: [{ compute: 3 }, { point: 2 }, { compute: 1 }, { point: 1 }, { compute: 3 }] }
`;
const json = (...args) => JSON.parse(rtosim([...args, '--json']).stdout);

test('a witness reaches the bound under run', () => {
  const at = scratch({ 'set.yaml': SET });
  const result = json('analyze', at('set.yaml'), '--witness', at('worst.yaml'));
  expect(result).toMatchObject({
    schedulable: true,
    exact: true,
    transformed: false,
    test: 'rta',
    unit: 'ms',
  });
  expect(result.tasks[0]).toMatchObject({
    name: 'fast',
    responseBound: 3.999999,
    blocking: 2.499999,
  });
  expect(result.witness).toMatchObject({ task: 'fast', response: 3.999999 });
  expect(json('run', at('worst.yaml')).tasks[0].maxResponse).toBe(3.999999);
});

test('--check fails on a transformed verdict, and passes on what --out wrote', () => {
  const at = scratch({ 'points.yaml': POINTS });
  const selected = rtosim([
    'analyze',
    at('points.yaml'),
    '--test',
    'select-points',
    '--out',
    at('chosen.yaml'),
    '--check',
  ]);
  expect([selected.status, selected.stdout]).toEqual([
    1,
    expect.stringMatching(/not the file as given/),
  ]);
  const checked = rtosim(['analyze', at('chosen.yaml'), '--check']);
  expect([checked.status, checked.stdout]).toEqual([0, expect.stringMatching(/^Schedulable: /m)]);
});

test('a selection that fails writes nothing', () => {
  const at = scratch({ 'points.yaml': POINTS.replace('period: 7', 'period: 4') });
  const { stdout, stderr } = rtosim([
    'analyze',
    at('points.yaml'),
    '--test',
    'select-points',
    '--out',
    at('chosen.yaml'),
  ]);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/Not proved/),
    expect.stringMatching(/no scenario/),
  ]);
  expect(existsSync(at('chosen.yaml'))).toBe(false);
});

test.each([
  [['--test', 'hyperbolik'], /hyperbolic/],
  [['--task', 'fsat'], /fast/],
])('%j is refused with the likely fix', (flags, fix) => {
  const { status, stderr } = rtosim([
    'analyze',
    scratch({ 'set.yaml': SET })('set.yaml'),
    ...flags,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(fix)]);
});

test('priorities are on the file’s scale, and utilization counts the longest executions', () => {
  const tasks = [
    { name: 'first', period: 5, wcet: 2, priority: 1 },
    { name: 'second', period: 20, wcet: 1, execution: [4], priority: 7 },
  ];
  const path = scratch({ 'set.json': JSON.stringify({ priorityOrder: 'smaller-first', tasks }) });
  const json = (...flags) =>
    JSON.parse(rtosim(['analyze', path('set.json'), '--json', ...flags]).stdout);
  const priorities = (report) => report.tasks.map(({ priority }) => priority);
  const given = json();
  expect(given.utilization).toBe(0.6);
  expect(priorities(given)).toEqual([1, 7]);
  expect(priorities(json('--set', 'scheduler.priorities=rm'))).toEqual([1, 2]);
});
