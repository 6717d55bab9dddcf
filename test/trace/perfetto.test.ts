import { expect, test } from 'vitest';
import { PerfettoWriter } from '../../src/trace/perfetto.js';
import { HOSTILE, HOSTILE_NAMES, PAIR, view } from './support.js';

function exported(document, selection = {}) {
  const { header, play } = view(document);
  let text = '';
  const window = { start: 0, end: header.horizon };
  const writer = new PerfettoWriter(header, { window, ...selection }, (more) => (text += more));
  play(writer);
  writer.finish();
  const events = JSON.parse(text).traceEvents;
  const processes = events.filter(({ name }) => name === 'process_name');
  const of = (name) =>
    events.filter(({ pid }) => pid === processes.find(({ args }) => args.name === name).pid);
  return { names: processes.map(({ args }) => args.name), of };
}

test('slices, jobs and misses are in microseconds, within the window', () => {
  const { of } = exported({ ...PAIR, unit: 'ms' }, { window: { start: 3e6, end: 9e6 } });
  const slow = (phase) => of('slow').filter(({ ph }) => ph === phase);
  expect(slow('X').map(({ ts, dur, args }) => [ts, dur, args.job])).toEqual([
    [3000, 2000, 0],
    [7000, 1000, 0],
    [8000, 1000, 1],
  ]);
  expect(slow('i').map(({ name, ts }) => `${name} ${ts}`)).toEqual(['preempt 5000', 'miss 7000']);
  expect(slow('b').map(({ ts }) => ts)).toEqual([3000, 7000]);
  expect(slow('e').map(({ ts }) => ts)).toEqual([8000, 9000]);
  expect(of('(processor)').reduce((sum, { dur = 0 }) => sum + dur, 0)).toBe(6000);
});

test('names stay text, and tasks can be left out', () => {
  const { names } = exported(HOSTILE, { tasks: new Set([0, 1, 2]) });
  expect(new Set(names)).toEqual(new Set(['(processor)', ...HOSTILE_NAMES.slice(0, 3)]));
});
