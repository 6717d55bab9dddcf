import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { rtosim, scratch } from '../support.js';
import { HOSTILE, PAIR, view } from '../trace/support.js';

/** Exports a VCD, takes it through GTKWave's own format, and gives each signal's changes. */
function roundTrip(document, ...flags) {
  const at = scratch({ 't.csv': view(document).csv });
  expect(rtosim(['export', at('t.csv'), '--out', at('t.vcd'), ...flags]).status).toBe(0);
  execFileSync('vcd2fst', [at('t.vcd'), at('t.fst')]);
  const text = execFileSync('fst2vcd', [at('t.fst')], { encoding: 'utf8' });
  const [scopes, byCode, signals] = [[], new Map(), {}];
  let time;
  for (const line of text.split('\n')) {
    const [first, second, third, code, name] = line.split(' ');
    if (first === '$scope') scopes.push(third);
    else if (first === '$upscope') scopes.pop();
    else if (first === '$var')
      byCode.set(code, (signals[[...scopes.slice(1), name].join('.')] = []));
    else if (/^#/.test(first)) time = first.slice(1);
    else if (/^b/.test(first)) byCode.get(second).push(`${time}:${parseInt(first.slice(1), 2)}`);
    else if (/^r/.test(first)) byCode.get(second).push(`${time}:${Number(first.slice(1))}`);
    else if (/^[01]/.test(first)) byCode.get(first.slice(1)).push(`${time}:${first[0]}`);
  }
  const changes = Object.entries(signals).map(([name, list]) => [name, list.join(' ')]);
  return { timescale: /\$timescale\s+(\w+)/.exec(text)[1], signals: Object.fromEntries(changes) };
}

test('GTKWave reads back who ran, the backlog and the misses of a window', () => {
  const { timescale, signals } = roundTrip(PAIR, '--from', '3', '--to', '12');
  expect(timescale).toBe('1us');
  expect(signals).toEqual({
    'fast.running': '3:0 5:1 7:0 10:1 12:0',
    'fast.jobs': '3:0 5:1 7:0 10:1 12:0',
    'slow.running': '3:1 5:0 7:1 10:0 12:1',
    'slow.jobs': '3:1 7:2 8:1',
    'slow.misses': '3:0 7:1',
  });
});

test('physical times are exact', () => {
  const tasks = [{ name: 'a', arrivals: [0.5], wcet: 1.25 }];
  const platform = { overheads: { contextSwitch: '50ns' } };
  const { timescale, signals } = roundTrip({
    unit: 'ms',
    resolution: '50ns',
    horizon: 2,
    platform,
    tasks,
  });
  expect(timescale).toBe('10ns');
  expect(signals['overhead_context-switch']).toBe('0:0 50000:1 50005:0');
  expect(signals['a.running']).toBe('0:0 50005:1 175005:0');
});

test('locks, blocking and a server’s budget have signals', () => {
  const body = [{ lock: 'bus' }, { compute: 2 }, { unlock: 'bus' }];
  const { signals } = roundTrip({
    horizon: 12,
    servers: [{ name: 'soft', policy: 'deferrable', budget: 3, period: 10, priority: 2 }],
    tasks: [
      { name: 'low', arrivals: [0], priority: 1, body },
      { name: 'served', arrivals: [1], server: 'soft', body },
    ],
  });
  expect(signals).toMatchObject({
    'low.holds_bus': '0:1 2:0',
    'served.blocked': '0:0 1:1 2:0',
    budget_soft: '0:3 4:1 10:3',
  });
});

test('every name gets a scope of its own', () => {
  const tasks = [...HOSTILE.tasks, { name: '_end_x', period: 30, wcet: 1 }];
  const scopes = Object.keys(roundTrip({ ...HOSTILE, tasks }).signals).map(
    (name) => name.split('.')[0],
  );
  expect([...new Set(scopes)]).toEqual([
    '=1+1',
    '</script>',
    'a,"b"',
    '_end_x',
    '<img_src=x>_&__',
    '_end_x_2',
  ]);
});
