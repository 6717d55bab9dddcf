import type { Preset } from './preset.js';

export const KERNEL_PRESETS: readonly Preset[] = [
  {
    name: 'olympus',
    source:
      'Burns et al. 1995, quoted by Holenderski 2008: the tick handler of the Olympus satellite’s control system',
    settings: { platform: { tick: { cost: '16us', firstRelease: '88us', nextRelease: '40us' } } },
  },
  {
    name: 'emeralds',
    source: 'Zuberi and Shin 2001, table 3: EMERALDS on a 25 MHz MC68040, with list queues',
    settings: {
      platform: {
        queues: {
          byDeadline: {
            block: '1.6us',
            unblock: '1.2us',
            select: { base: '1.2us', perTask: '0.25us' },
          },
          byPriority: {
            block: { base: '1us', perTask: '0.36us' },
            unblock: '1.4us',
            select: '0.6us',
          },
          perQueue: '0.55us',
        },
      },
    },
  },
  {
    name: 'emeralds-heap',
    source: 'Zuberi and Shin 2001, table 3: the same, with a heap as the fixed-priority queue',
    settings: {
      platform: {
        queues: {
          byPriority: {
            block: { base: '0.4us', perTask: 0, perLevel: '2.8us' },
            unblock: { base: '1.9us', perLevel: '0.7us' },
            select: '0.6us',
          },
        },
      },
    },
  },
  {
    name: 'rt-mach',
    source: 'Tokuda and Nakajima 1991, table 1: Real-Time Mach on a 25 MHz MC68030',
    // A switch is block + choose + dispatch; the paper prints block twice but sums these.
    settings: {
      platform: { overheads: { contextSwitch: '172us', schedulerCall: '72us', release: '108us' } },
    },
  },
];
