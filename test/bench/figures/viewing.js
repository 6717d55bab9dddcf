/* global document, requestAnimationFrame, KeyboardEvent */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, openReport } from '../../system/browser.js';
import { median, medianOf, RTOSIM, timeProcess } from '../measure.js';

/** Ten tasks with 1,000 jobs a second in all, whose times have all the digits of nanoseconds. */
function writeScenario(folder) {
  const tasks = [4, 5, 8, 10, 10, 16, 20, 20, 25, 44.4].map((period, index) => ({
    name: `task${index}`,
    period,
    wcet: (period * 10) / 100,
    bcet: (period * 5) / 100,
    execution: 'uniform',
  }));
  const file = join(folder, 'viewing.json');
  const platform = { overheads: { contextSwitch: '2us' } };
  const rounded = (_, value) => (typeof value === 'number' ? Number(value.toFixed(6)) : value);
  writeFileSync(file, JSON.stringify({ unit: 'ms', platform, tasks }, rounded));
  return file;
}

function traceFigures(folder, scenario) {
  const trace = join(folder, 'trace.csv');
  const cpu = (...command) => medianOf(3, () => timeProcess([...RTOSIM, ...command]).cpu);
  const millionRows = () => readFileSync(trace).reduce((sum, byte) => sum + (byte === 10), 0) / 1e6;
  const unit = 'M rows/CPU s';
  const writing = cpu('run', scenario, '--horizon', '1000s', '--json', '--trace', trace);
  const written = millionRows();
  timeProcess([...RTOSIM, 'run', scenario, '--horizon', '200s', '--trace', trace]);
  const reading = cpu('export', trace, '--to', '100', '--out', join(folder, 'chart.svg'));
  return [
    { name: 'trace: simulating and writing', value: written / writing, unit, atLeast: 1.5 },
    { name: 'trace: reading and replaying', value: millionRows() / reading, unit },
  ];
}

/** Each frame pans by a key press, which draws the whole timeline anew. */
async function millisecondsPerFrame(page) {
  await page.getByRole('button', { name: 'Show all' }).click();
  await page.getByRole('button', { name: 'Zoom in' }).click();
  return page.evaluate(async (frames) => {
    const start = performance.now();
    for (let frame = 0; frame < frames; frame++) {
      const key = frame % 2 === 0 ? 'ArrowLeft' : 'ArrowRight';
      document.querySelector('.lanes').dispatchEvent(new KeyboardEvent('keydown', { key }));
      await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / frames;
  }, 60);
}

async function reportFigures(folder, scenario) {
  const report = join(folder, 'report.html');
  timeProcess([...RTOSIM, 'run', scenario, '--horizon', '100s', '--report', report]);
  const browser = await launchBrowser();
  const [openings, frames] = [[], []];
  try {
    for (let run = 0; run < 3; run++) {
      const { page } = await openReport(browser, report);
      const shown = () => new Promise(requestAnimationFrame).then(() => performance.now());
      openings.push((await page.evaluate(shown)) / 1000);
      frames.push(await millisecondsPerFrame(page));
      await page.close();
    }
  } finally {
    await browser.close();
  }
  return [
    { name: 'report of 100,000 jobs: opening', value: median(openings), unit: 's', atMost: 3 },
    { name: 'report of 100,000 jobs: panning', value: median(frames), unit: 'ms/frame' },
  ];
}

export default async function viewing({ folder }) {
  const scenario = writeScenario(folder);
  return [...traceFigures(folder, scenario), ...(await reportFigures(folder, scenario))];
}
