import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/input/load.js';
import { textGantt } from '../../src/report/gantt-text.js';
import { ROOT } from '../support.js';
import { PAIR, view } from '../trace/support.js';

const chart = (document, options = {}, recording = {}) =>
  textGantt(view(document, recording).schedule, { width: 100, whole: false, ...options });

test('a short run has a column for each tick', () => {
  expect(chart({ ...PAIR, horizon: 35 }, { width: 50 }).split('\n')).toEqual([
    '      |0        |10       |20       |30',
    '      ↑    ↕    ↕    ↕    ↕    ↕    ↕    ↓',
    'fast  ██   ██   ██   ██   ██   ██   ██',
    '      ↑      X      ↕      ↕      ↕      ↓',
    'slow  ··███··███··███··███ ·███··███··██',
    '',
    '█ runs  · waits  ↑ arrival  ↓ deadline  ↕ both',
    'X miss',
    'A column is 1 tick.',
    '',
  ]);
});

test('release delay, overhead and suspension each have their own character', () => {
  const body = [{ compute: 2 }, { suspend: 3 }, { compute: 1 }];
  const tasks = [{ name: 'a', arrivals: [1], jitter: 2, releaseDelays: [2], body }];
  const platform = { overheads: { contextSwitch: 1 } };
  expect(chart({ horizon: 60, platform, tasks }, { whole: true })).toMatch(/^a {12}__▒██sss▒█$/m);
});

test('locks, raised priorities, budgets and threads have rows of their own', async () => {
  const example = (file, set) => loadScenario(join(ROOT, 'scenarios', file), { set });
  const drawn = async (...source) => chart(await example(...source));
  expect(await drawn('viewing/late-control.yaml', { 'locking.protocol': 'pip' })).toMatch(
    /^logger .*\n {2}holds bus {2}═{12}\n {2}raised {11}\^{6}$/m,
  );
  expect(await drawn('servers/sporadic.yaml')).toMatch(
    /██tttttt██.*\n.*\nsoft budget {2}████▄{11}██▄ /,
  );
  expect(await drawn('threads/schedulers.yaml')).toMatch(/^ {2}thread 2 +0+ +1+ +2+ +3+$/m);
});

test('of a long run it shows a legible start, and says so', () => {
  const text = chart({ ...PAIR, horizon: 100_000 }, {}, { limit: 5000 });
  expect(text).toMatch(/^fast {2}(██ {3}){17}██$/m);
  expect(text).toContain('This is 0 to 270 of 100000; choose with --from and --to.');
});

test('a window that is squeezed in shows the share of each column', () => {
  const tasks = [{ name: 'half', period: 10, wcet: 5 }];
  const text = chart({ tasks, horizon: 9000 }, { whole: true });
  expect(text).toMatch(/^half {2}▅{90}$/m);
  expect(text).toContain('A column is 100 ticks.');
});

test('of many tasks it keeps those that miss, within the width', () => {
  const tasks = Array.from({ length: 200 }, (_, index) => ({
    name: `a-very-long-generated-name-${index}`,
    period: 1000,
    wcet: 1,
    priority: -index,
    deadline: index === 150 ? 10 : 1000,
  }));
  const lines = chart({ tasks, horizon: 1000 }, { width: 80 }).split('\n');
  expect(lines.filter((line) => line.startsWith('a-very'))).toHaveLength(30);
  expect(lines[lines.findIndex((line) => line.includes('-150 ')) - 1]).toContain('X');
  expect(lines.join(' ')).toContain('170 more tasks are not shown');
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(80);
});

test('a name cannot steer the terminal', () => {
  const text = chart({ tasks: [{ name: 'a\u001b[2Jb', period: 5, wcet: 1 }] });
  expect(text).toContain('a\\x1b[2Jb');
  expect(text).not.toContain('\u001b');
});
