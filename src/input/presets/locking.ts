import type { Preset } from './preset.js';

export const LOCKING_PRESETS: readonly Preset[] = [];
