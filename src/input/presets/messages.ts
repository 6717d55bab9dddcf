import type { Preset } from './preset.js';

export const MESSAGE_PRESETS: readonly Preset[] = [
  {
    name: 'emeralds',
    source: 'Zuberi and Shin 2001, §9: messages of 8 bytes on a 25 MHz MC68040',
    settings: {
      platform: {
        messageCosts: {
          send: '16us',
          receive: '7.6us',
          publish: '2.4us',
          sample: '2us',
          slowSample: '4.4us',
        },
      },
    },
  },
  {
    name: 'l4-pxa255',
    source: 'Elphinstone et al. 2007, §4: an empty IPC of L4 on a 400 MHz PXA255',
    // Gives their 289, 359 and 419 cycles, and 349 for the 350 of a direct switch with eager queueing.
    settings: {
      platform: { calls: { cost: '289cycles', lookup: '70cycles', queueOperation: '30cycles' } },
    },
  },
];
