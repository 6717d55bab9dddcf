import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TimeQueue } from '../../src/kernel/time-queue.js';

test('a time queue behaves as an array does', () => {
  const operations = fc.array(fc.option(fc.nat(4)), { maxLength: 60 });
  const property = fc.property(operations, (steps) => {
    const [queue, twin] = [new TimeQueue(), []];
    let time = 0;
    for (const gap of steps) {
      if (gap !== null) queue.push(twin[twin.push((time += gap)) - 1]);
      else if (twin.length > 0) expect(queue.shift()).toBe(twin.shift());
      expect(queue.length).toBe(twin.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
