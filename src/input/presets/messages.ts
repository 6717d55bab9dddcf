import type { Preset } from './preset.js';

export const MESSAGE_PRESETS: readonly Preset[] = [];
