import { join } from 'node:path';
import { ROOT, RTOSIM, timeProcess } from '../measure.js';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

const CASES = {
  plain: [],
  'with a trace': ['--trace', '/dev/null'],
  overloaded: ['--set', 'tasks.t0.wcet=1000'],
};

/** Peak memory on the 100-task set, at one horizon and at ten times it. */
export default function memory() {
  const peak = (horizon, flags) => {
    const [node, command] = RTOSIM;
    const run = [
      'run',
      join(ROOT, 'test/bench/sets/tasks-100.csv'),
      '--json',
      '--horizon',
      horizon,
      ...flags,
    ];
    return (
      Number(
        timeProcess([node, '--import', REPORT_PEAK, command, ...run])
          .stdout.trim()
          .split('\n')
          .at(-1),
      ) / 1024
    );
  };
  return Object.entries(CASES).flatMap(([name, flags]) => [
    {
      name: `peak memory, ${name}, 0.9 million jobs`,
      value: peak('5e7', flags),
      unit: 'MB',
      atMost: 150,
    },
    {
      name: `peak memory, ${name}, 9 million jobs`,
      value: peak('5e8', flags),
      unit: 'MB',
      atMost: 150,
    },
  ]);
}
