import { describe, expect, test } from 'vitest';
import { buildScenario } from '../../../src/input/load.js';
import { run, scratch } from '../../support.js';
import { body, described, jobs, under } from './notation.js';

const early = (protocol, earlyBlocking = true) => ({ protocol, earlyBlocking });

describe('Tokuda and Nakajima’s policies', () => {
  const tasks = jobs('J1@1: 1 s[1]', 'J2@3: 5', 'J3@0: s[4]');
  test.each([
    ['none', '31322222331', [11, 8, 10]],
    ['npcs', '33331122222', [6, 11, 4]],
    ['pip', '31333122222', [6, 11, 5]],
    ['pcp', '31333122222', [6, 11, 5]],
    ['rcs', '311222223333', [3, 8, 12]],
  ])('%s', (protocol, timeline, finishes) => {
    expect(under(protocol, tasks)).toMatchObject({ timeline, finishes });
  });

  const mach = { unit: 'us', horizon: 9000, platform: { preset: 'rt-mach' } };
  test.each(Object.entries({ none: 264, npcs: 288, pip: 388, pcp: 488, rcs: 452 }))(
    'an empty section under %s costs %d us',
    (protocol, cost) => {
      const { overheads } = under(protocol, jobs('J@0: s[0]'), mach).summary;
      expect(overheads.lock + overheads.unlock).toBe(cost);
    },
  );

  test.each([
    ['none', { lock: 2 * 120 + 208, unlock: 2 * 144 + 108 }],
    ['npcs', { lock: 2 * 132, unlock: 156 + 180 }],
    ['pcp', { lock: 2 * 232 + 508, unlock: 2 * 256 }],
    ['rcs', { lock: 3 * 256, unlock: 2 * 196, undo: 816 }],
  ])('contention under %s is charged by outcome', (protocol, overheads) => {
    const { summary } = under(protocol, jobs('H@1000: s[10]', 'L@0: s[2000]'), mach);
    expect(summary.overheads).toMatchObject(overheads);
  });
});

describe('Cheng and Jiang’s examples', () => {
  const second = (p) => jobs('T@7: 2 s[1] 1', 'R@6: 1 u[2] 1', 'Q@2: 2 s[1] 1', `P@0: ${p}`);
  test.each([
    ['1 s[3] 2', false, 'PPQQPPRTTTTRRRQQPP', 7],
    ['1 s[3] 2', true, 'PPPPQQRTTTTRRRQQPP', 6],
    ['1 s[5] 1', false, 'PPQQPPRTTPPTTRRRQQP', 9],
    ['1 s[5] 1', true, 'PPPPPPRTTTTRRRQQQQP', 5],
  ])('example 2 with P = %s, early blocking %s', (p, isEarly, timeline, switches) => {
    const resources = [{ name: 'u', ceiling: 5 }];
    expect(under(early('pcp', isEarly), second(p), { resources })).toMatchObject({
      timeline,
      switches,
    });
  });

  test.each([
    ['omp', false, 'QQPPPQQPPPPQQ', 4],
    ['pcp', false, 'QQPQQPPPPPPQQ', 4],
    ['pcp', true, 'QQQQPPPPPPPQQ', 2],
    ['omp', true, 'QQQQPPPPPPPQQ', 2],
  ])('example 3 under %s, early blocking %s', (protocol, isEarly, timeline, switches) => {
    const tasks = jobs('P@2: 1 s2[1] 1 s1[3] 1', 'Q@0: 1 s1[3] 2');
    expect(under(early(protocol, isEarly), tasks)).toMatchObject({ timeline, switches });
  });

  test('the third condition of OMP looks at what the holder will still lock', () => {
    const withHolder = (q) =>
      under('omp', jobs('R@50: a[1]', 'P@1: b[1]', `Q@0: ${q}`)).finishes[1];
    expect(withHolder('a[3] b[1]')).toBe(2);
    expect(withHolder('a[3 b[1]]')).toBe(5);
  });

  test.each(['pip', 'pcp'])('early blocking can delay a job under %s', (protocol) => {
    const tasks = jobs('J1@5: s[1]', 'J2@3: s[3]', 'J3@1: 2 s[1]', 'J4@0: s[4]');
    expect(under(protocol, tasks)).toMatchObject({ finishes: [7, 10, 11, 6], switches: 8 });
    expect(under(early(protocol), tasks)).toMatchObject({ finishes: [8, 7, 11, 4], switches: 3 });
  });

  test('and under plain locks', () => {
    const tasks = jobs('J1@1: 1 s[1]', 'J2@2: 1', 'J3@0: s[2]');
    expect(under('none', tasks).timeline).toBe('31231');
    expect(under(early('none'), tasks).timeline).toBe('33112');
  });

  test.each(['pip', 'pcp'])('early blocking can add a switch under %s', (protocol) => {
    const tasks = jobs(
      'J1@6: s[1]',
      'J2@5: 1',
      'J3@4: s[2] 1',
      'J4@2: 2 s[1]',
      'J5@1: 1',
      'J6@0: s[2]',
    );
    expect(under(protocol, tasks)).toMatchObject({ timeline: '65446213334', switches: 8 });
    expect(under(early(protocol), tasks)).toMatchObject({ timeline: '65643231344', switches: 9 });
  });

  test('the gate is tested at every dispatch, not only on arrival', () => {
    const { summary, all } = under(
      early('pcp'),
      jobs('J1@1: a[2]', 'J2@2: a[1 b[1]]', 'J3@0: b[1 a[1]]'),
    );
    expect(summary.totals.completed).toBe(3);
    expect(
      all('block').every(
        ({ time, task }) => all('dispatch').find((each) => each.task === task).time > time,
      ),
    ).toBe(true);
  });
});

describe('EMERALDS’ hint', () => {
  test('saves two switches', () => {
    const tasks = jobs('J1@1: 1 s[1] 1', 'J2@0: s[3] 1');
    expect(under('pip', tasks)).toMatchObject({ timeline: '2122112', switches: 4 });
    expect(under(early('pip', 'next-lock'), tasks)).toMatchObject({
      timeline: '2221112',
      switches: 2,
    });
  });

  test('names only the next lock, and is given anew by a suspension', () => {
    const hinted = (text) =>
      under(early('pip', 'next-lock'), jobs(`J1@1: ${text}`, 'J2@0: s[5]')).timeline;
    expect(hinted('t[1] s[1]')).toBe('2122221');
    expect(hinted('1 ~1 1 s[1]')).toBe('21222211');
  });

  test('follows calls, and is not given where a branch leaves it open', () => {
    const functions = { f: { body: body('1 s[1]') } };
    const firstToRun = (statements) => {
      const [high, low] = jobs('J1@1: 1', 'J2@0: s[3]');
      return under(early('pip', 'next-lock'), [{ ...high, body: statements }, low], { functions })
        .timeline[1];
    };
    expect(firstToRun([{ call: 'f' }, ...body('t[1]')])).toBe('2');
    expect(firstToRun([{ branch: [[{ call: 'f' }], body('1 t[1]')], take: [0] }])).toBe('1');
  });
});

describe('inheritance', () => {
  test('is transitive, and shows in the trace', () => {
    const { timeline, all } = under(
      'pip',
      jobs('H@3: a[1]', 'X@4: 3', 'M@1: a[1 b[1]]', 'L@0: b[4]'),
    );
    expect(timeline).toBe('LMLLLMHXXX');
    expect(
      all('priority').map(({ time, task, subject, by }) =>
        `${time} ${task} ${subject} ${by}`.trim(),
      ),
    ).toEqual(['2 L 2 M', '3 M 4 H', '3 L 4 M', '5 L', '6 M']);
  });

  test('ends with the waiter’s timeout, and the waiter skips its section', () => {
    const tasks = jobs('H@1: 1', 'M@2: 2', 'L@0: s[6]');
    tasks[0].body = [...body('s[5]', { timeout: 2 }), { compute: 1 }];
    const { timeline, row } = under('pip', tasks);
    expect(timeline).toBe('LLLHMMLLL');
    expect(row('locks', 'H')).toMatchObject({ timeouts: 1, sections: 0, blocked: 2 });
  });

  test('a timeout of 0 never blocks, and one that is not reached changes nothing', () => {
    const withTimeout = (timeout) => {
      const tasks = jobs('H@1: 1', 'L@0: s[3]');
      tasks[0].body = [...body('s[2 t[1]]', { timeout }), { compute: 1 }];
      return under('pip', tasks);
    };
    expect(withTimeout(0)).toMatchObject({ timeline: 'LHLL', switches: 2 });
    expect(withTimeout(2).timeline).toBe('LLLHHHH');
  });

  test.each([
    ['pip', 'LHLLHMM'],
    ['srp', 'LLLHHMM'],
    ['npcs', 'LLLHHMM'],
    ['none', 'LHMMLLH'],
  ])('%s under EDF', (protocol, timeline) => {
    const tasks = jobs('H@1: 1 s[1]', 'M@2: 2', 'L@0: s[3]').map((task, rank) => ({
      ...task,
      deadline: 10 * (rank + 1),
    }));
    expect(under(protocol, tasks, { scheduler: { policy: 'edf' } }).timeline).toBe(timeline);
  });

  test.each(['pip', 'pcp', 'icpp', 'srp'])('%s reaches across the queues of CSD', (protocol) => {
    const tasks = jobs('H@1: s[1]', 'M@2: 2', 'L@0: s[3]').map((task, rank) => ({
      ...task,
      deadline: 10 * (rank + 1),
    }));
    expect(under(protocol, tasks, { scheduler: { policy: 'csd', layers: [2] } }).timeline).toBe(
      'LLLHMM',
    );
  });
});

describe('queues and mixed protocols', () => {
  test('a FIFO queue hands the lock to its first waiter', () => {
    const tasks = jobs('H@2: s[1]', 'M@1: s[2]', 'L@0: s[3]');
    expect(under('none', tasks).timeline).toBe('LLLHMM');
    expect(under({ protocol: 'none', queue: 'fifo' }, tasks).timeline).toBe('LLLMMH');
  });

  test('the waiters that remain lend to the new holder', () => {
    const tasks = jobs('H@2: s[1]', 'X@2: 2', 'M@1: s[2]', 'L@0: s[3]');
    expect(under({ protocol: 'pip', queue: 'fifo' }, tasks).timeline).toBe('LLLMMHXX');
  });

  test('each resource has its own protocol', () => {
    const tasks = jobs('H@1: 1', 'M@4: 1', 'L@0: a[2] b[3]');
    const resources = [{ name: 'a', protocol: 'npcs' }];
    expect(under('pip', tasks, { resources }).timeline).toBe('LLHLMLL');
  });

  test('a ceiling can be raised to a task’s priority', () => {
    const tasks = jobs('H@1: 1', 'L@0: s[3]');
    expect(under('icpp', tasks).timeline).toBe('LHLL');
    expect(under('icpp', tasks, { resources: [{ name: 's', ceiling: 'H' }] }).timeline).toBe(
      'LLLH',
    );
  });

  test('an aborted job frees its locks and stops lending', () => {
    const tasks = jobs('H@1: a[1]', 'M@2: 1', 'L@0: a[b[9]]');
    const aborting = (rank) => tasks.with(rank, { ...tasks[rank], deadline: 3, onMiss: 'abort' });
    expect(under('pip', aborting(2)).timeline).toBe('LLLHM');
    expect(under('pip', aborting(0)).timeline).toBe('LLLLMLLLLL');
  });
});

describe('results', () => {
  const crossed = jobs('H@1: a[1 b[1]]', 'X@20: 1', 'L@0: b[2 a[1]]');

  test('a deadlock has a time and a cycle, and other tasks go on', () => {
    const { summary, finish } = under('pip', crossed);
    expect(summary.findings).toEqual([
      {
        kind: 'deadlock',
        time: 3,
        message:
          'L (job 0) waits for a, held by H (job 0); H (job 0) waits for b, held by L (job 0)',
      },
    ]);
    expect(finish).toEqual({ H: [], X: [21], L: [] });
  });

  test('a cycle that a timeout breaks is no deadlock', () => {
    const tasks = crossed.with(0, { ...crossed[0], body: body('a[1 b[1]]', { timeout: 5 }) });
    expect(under('pip', tasks)).toMatchObject({
      finishes: [7, 21, 8],
      summary: { deadlock: false },
    });
  });

  test('blocking, inversion, hold time and switches are told apart', () => {
    const tasks = jobs('T@4: 1', 'H@1: 1 s[1]', 'M@3: 2', 'L@0: s[4]');
    const { row } = under('pip', tasks);
    expect(row('locks', 'H')).toMatchObject({
      blockings: 1,
      blocked: 4,
      inversion: 3,
      contextSwitches: 2,
      maxHold: 1,
    });
    expect(row('locks', 'M')).toMatchObject({ blockings: 0, inversion: 2, contextSwitches: 0 });
    expect(row('locks', 'L')).toMatchObject({ inversion: 0, maxHold: 6 });
    expect(under('icpp', tasks).row('locks', 'H')).toMatchObject({
      blocked: 0,
      inversion: 3,
      contextSwitches: 0,
    });
  });
});

describe('a protocol from a module', () => {
  const withModule = async (source, tasks) => {
    const protocol = scratch({ 'own.mjs': source })('own.mjs');
    return described(
      run(await buildScenario({ locking: { protocol }, tasks }, { allowPlugins: true })),
    );
  };
  const tasks = jobs('J1@1: 1 s[1]', 'J2@3: 5', 'J3@0: s[4]');

  test('can inherit', async () => {
    expect((await withModule('export default { inherits: true }', tasks)).timeline).toBe(
      '31333122222',
    );
  });

  test('can restart', async () => {
    const source = `export default ({ locks }) => ({
      restarts: true,
      requested: (job, lock) => lock.holder && locks.evict(lock.sections[0], job),
    })`;
    expect((await withModule(source, tasks)).timeline).toBe('311222223333');
  });

  test.each([
    ['{ obstacle: (job, lock) => lock }', /own.mjs: a job can wait only for a lock that another/],
    ['{ boost() { throw new Error("oops") } }', /own.mjs: boost\(\) threw: oops/],
    [
      '({ locks }) => ({ requested: (job, lock) => lock.holder && locks.evict(lock.sections[0], job) })',
      /needs "restarts: true"/,
    ],
  ])('is blamed for its faults: %s', async (made, message) => {
    await expect(withModule(`export default ${made}`, tasks)).rejects.toThrow(message);
  });
});
