import type { Preset } from './preset.js';

export const LOCKING_PRESETS: readonly Preset[] = [
  {
    name: 'rt-mach',
    source: 'Tokuda and Nakajima 1991, table 2: Real-Time Mach’s locks on a 25 MHz MC68030',
    // The paper adds 84 us of blocking to each refusal; the context switch has those already.
    settings: {
      platform: {
        lockCosts: {
          none: { lock: '120us', refused: '208us', unlock: '144us', wake: '108us' },
          npcs: { lock: '132us', unlock: '156us', wake: '24us' },
          pip: { lock: '196us', refused: '340us', unlock: '192us' },
          pcp: { lock: '232us', refused: '508us', unlock: '256us' },
          rcs: { lock: '256us', refused: '628us', unlock: '196us', restart: '816us' },
        },
      },
    },
  },
];
