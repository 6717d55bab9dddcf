import type { Preset } from './preset.js';

export const OPTIMISTIC_PRESETS: readonly Preset[] = [];
