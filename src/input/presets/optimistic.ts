import type { Preset } from './preset.js';

/** Where a paper measured entry and exit together, `lock` has the sum. */
export const OPTIMISTIC_PRESETS: readonly Preset[] = [
  {
    name: 'psos',
    source: 'Johnson and Harathi 1994, §7: pSOS+ on an MC68030, entering a section by system call',
    settings: psos('67us', '124us'),
  },
  {
    name: 'psos-user',
    source: 'Johnson and Harathi 1994, §7: the same, entering a section in user code',
    settings: psos('1us', '58us'),
  },
  {
    name: 'decstation',
    source:
      'Bershad, Redell and Ellis 1992, table 1: Mach on a 25 MHz R3000; an inline sequence, and emulation in the kernel',
    settings: { platform: { lockCosts: { ras: { lock: '0.51us' }, mask: { lock: '4.15us' } } } },
  },
  {
    name: 'alpha',
    source:
      'Mosberger, Druschel and Peterson 1994, table 1 and §4.2: a 175 MHz Alpha; Hyb/Jump with 16 instructions inspected, and PALcode',
    settings: {
      platform: {
        lockCosts: {
          rollforward: { lock: '6cycles', rollforward: '480cycles' },
          mask: { lock: '13cycles' },
        },
      },
    },
  },
  {
    name: 'pa-risc',
    source:
      'Mosberger, Druschel and Peterson 1994, table 1: a 99 MHz PA-RISC; Hyb/Jump, and setting the level inline',
    settings: {
      platform: { lockCosts: { rollforward: { lock: '5cycles' }, mask: { lock: '14cycles' } } },
    },
  },
  {
    name: 'ovm',
    source: 'Manson et al. 2005, §6.1: the longest undo in Ovm on a 300 MHz PowerPC 8260',
    settings: { platform: { lockCosts: { par: { restart: '16us' } } } },
  },
];

function psos(entry: string, entryAndSemaphore: string): Preset['settings'] {
  const check = '9us';
  const interruptibleLock = { lock: entryAndSemaphore, check };
  return {
    platform: {
      overheads: { contextSwitch: '58us' },
      lockCosts: {
        none: { lock: '57us' },
        ics: { lock: entry, check },
        'interruptible-lock': interruptibleLock,
      },
    },
  };
}
