import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomInteger, randomStream } from '../../../src/model/random.js';
import { medianOf, RTOSIM, timeProcess } from '../measure.js';

const cache = { sets: 64, ways: 4, lineSize: 32, reload: 10 };
const platform = { instructionCache: cache, dataCache: cache };

/** Three tasks that each fit the caches, and together do not. */
function loops(bytes) {
  return [20_000, 70_000, 330_000].map((period, index) => {
    const from = index * 0x10000;
    const body = [
      { compute: 64, code: [from, from + bytes] },
      { read: [from, from + bytes / 2] },
      { write: [from + bytes / 2, from + bytes] },
    ];
    return { name: `t${index}`, period, body: [{ loop: period / 500, body }] };
  });
}

/** Straight runs of instructions, of which a third touch data, as a Dinero file. */
function traced(folder) {
  const random = randomStream(1, 'trace');
  const records = [];
  for (let address = 0; records.length < 100_000; address += 4) {
    if (random() < 0.1) address = 4 * randomInteger(random, 0, 1500);
    records.push(`2 ${address.toString(16)}`);
    const data = 0x1ffeff0000 + randomInteger(random, 0, 6000);
    if (random() < 0.33) records.push(`${randomInteger(random, 0, 1)} ${data.toString(16)}`);
  }
  writeFileSync(join(folder, 'program.din'), records.join('\n'));
  const body = [{ compute: 75_000, memoryTrace: 'program.din' }];
  return [loops(4096)[0], { name: 'traced', period: 200_000, body }];
}

export default function caches({ folder }) {
  const figure = (name, horizon, tasks, atLeast) => {
    const file = join(folder, 'caches.json');
    writeFileSync(file, JSON.stringify({ horizon, platform, tasks }));
    let missShare;
    const value = medianOf(3, () => {
      const { stdout, cpu } = timeProcess([...RTOSIM, 'run', file, '--json']);
      const { caches, totals } = JSON.parse(stdout);
      const accesses = caches.reduce((sum, { hits, misses }) => sum + hits + misses, 0);
      missShare = ((100 * totals.cacheMisses) / accesses).toFixed(1);
      return accesses / cpu / 1e6;
    });
    return {
      name: `caches: ${name}, ${missShare}% misses`,
      value,
      unit: 'M accesses/CPU s',
      atLeast,
    };
  };
  return [
    figure('loops', 6e7, loops(4096), 20),
    figure('a memory trace', 8e7, traced(folder), 20),
    figure('thrashing', 3e8, loops(16_384)),
  ];
}
