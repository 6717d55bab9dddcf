import { XMLParser, XMLValidator } from 'fast-xml-parser';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { svgGantt } from '../../src/report/gantt-svg.js';
import { coverage } from '../../src/report/measure.js';
import { COLORS } from '../../src/report/svg.js';
import { HOSTILE, HOSTILE_NAMES, PAIR, view } from '../trace/support.js';

function parsed(svg) {
  expect(XMLValidator.validate(svg)).toBe(true);
  const options = { ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true };
  return new XMLParser({ ...options, parseTagValue: false }).parse(svg).svg;
}

test('bars stand at their times on the axis, cut off at the window', () => {
  const svg = parsed(svgGantt(view(PAIR, { window: { start: 3, end: 13 } }).schedule));
  const x = (time) => Number(svg.text.find((text) => text['#text'] === `${time}`).x);
  const time = (pixels) => Math.round(3 + ((pixels - x(3)) * 10) / (x(13) - x(3)));
  const [fast, slow] = svg.path
    .filter(({ fill }) => fill === COLORS.run[0])
    .map(({ d }) =>
      [...d.matchAll(/M([\d.]+) [\d.]+h([\d.]+)/g)].map(([, left, width]) =>
        [time(+left), time(+left + +width)].join('-'),
      ),
    );
  expect(fast).toEqual(['5-7', '10-12']);
  expect(slow).toEqual(['3-5', '7-8', '8-10', '12-13']);
});

test('names stay text', () => {
  const tasks = [...HOSTILE.tasks, { name: 'bell\u0007', period: 30, wcet: 1 }];
  const texts = parsed(svgGantt(view({ ...HOSTILE, tasks }).schedule)).text;
  expect(texts.map((text) => text['#text'])).toEqual(
    expect.arrayContaining([...HOSTILE_NAMES, 'bell\uFFFD']),
  );
});

test('a long run makes a small file, in which the misses still show', () => {
  const svg = svgGantt(view({ ...PAIR, horizon: 35_000 }).schedule);
  expect(svg.length).toBeLessThan(60_000);
  expect(svg).toContain('deadline miss');
});

test('past the limit it draws a start, and says so', () => {
  const { schedule } = view({ ...PAIR, horizon: 1000 }, { limit: 50 });
  expect(schedule.end).toBeLessThan(100);
  expect(svgGantt(schedule)).toContain(`Only 0 to ${schedule.end} of 1000 ticks is drawn`);
});

test('coverage agrees with counting ticks', () => {
  const property = fc.property(
    fc.array(fc.boolean()),
    fc.nat(9),
    fc.nat(9),
    (busy, start, more) => {
      const bars = busy.flatMap((isBusy, tick) => (isBusy ? { start: tick, end: tick + 1 } : []));
      const tripled = bars.map((bar) => ({ start: 3 * bar.start, end: 3 * bar.end }));
      const ticks = busy.flatMap((isBusy) => [isBusy, isBusy, isBusy]);
      const end = start + more + 1;
      const covered = ticks.slice(start, end).filter(Boolean).length;
      expect(coverage(tripled, { start, end })).toBe(covered / (end - start));
    },
  );
  fc.assert(property, { seed: 1 });
});
