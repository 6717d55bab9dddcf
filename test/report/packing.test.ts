import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pack, unpack } from '../../src/report/packing.js';
import { ROOT } from '../support.js';
import { view } from '../trace/support.js';

test.each(['viewing/late-control.yaml', 'servers/sporadic.yaml', 'threads/schedulers.yaml'])(
  'the page gets the schedule of %s unchanged',
  async (file) => {
    const { schedule } = view(readFileSync(join(ROOT, 'scenarios', file), 'utf8'));
    const data = { title: '</script>', runs: [{ schedule }] };
    const text = await pack(data);
    expect(text).toMatch(/^[\w+/=]+$/);
    expect(await unpack(text)).toEqual(data);
  },
);
