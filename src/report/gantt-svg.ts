import type { Schedule } from '../trace/schedule.js';
import { drawLegend } from './chart-legend.js';
import { AXIS_HEIGHT, Chart, labelMargin } from './chart.js';
import { layOut } from './lanes.js';
import { omissions } from './omissions.js';
import { Drawing } from './svg.js';

export const MOST_DRAWN_TASKS = 100;
const WIDTH = 900;
const NOTE_HEIGHT = 18;

/** A Gantt chart as a file of its own, with plain shapes and text that any editor can change. */
export function svgGantt(schedule: Schedule, tasks?: Iterable<number>): string {
  const { lanes, hidden } = layOut(schedule, MOST_DRAWN_TASKS, tasks);
  const drawing = new Drawing('file');
  const chart = new Chart(drawing, schedule, schedule.header.timebase, labelMargin(lanes), WIDTH);
  const bottom = chart.lanes(lanes, 4);
  chart.axis(bottom, 'below');
  let height = drawLegend(drawing, chart.used, bottom + AXIS_HEIGHT, WIDTH);
  for (const note of omissions(schedule, hidden)) {
    drawing.text(12, height + NOTE_HEIGHT / 2, note, { size: 11, fill: 'faint' });
    height += NOTE_HEIGHT;
  }
  return drawing.finish(WIDTH, height + 2, 'Gantt chart of a schedule');
}
