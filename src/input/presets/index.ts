import type { Path } from '../../model/errors.js';
import { UNIT_EXPONENTS } from '../../model/time.js';
import { valueAt } from '../overrides.js';
import type { Problems } from '../problems.js';
import type { Source } from '../source.js';
import { parseUnit } from '../written-time.js';
import { KERNEL_PRESETS } from './kernels.js';
import { LOCKING_PRESETS } from './locking.js';
import { MESSAGE_PRESETS } from './messages.js';
import { OPTIMISTIC_PRESETS } from './optimistic.js';

const PRESETS = [...KERNEL_PRESETS, ...LOCKING_PRESETS, ...MESSAGE_PRESETS, ...OPTIMISTIC_PRESETS];

const PRESET_KEY = ['platform', 'preset'];

export interface WithPresets {
  readonly source: Source;
  /** A preset holds costs for many mechanisms, so its unused ones deserve no notice. */
  isFromPreset(path: Path): boolean;
}

/** Lays the scenario over the presets that it names. A later preset wins over an earlier one. */
export function applyPresets(source: Source, problems: Problems): WithPresets {
  const given = valueAt(source.document, PRESET_KEY);
  const names = [given].flat().filter((name) => typeof name === 'string');
  const layers = names.flatMap((name) => settingsOf(name, source, problems));
  if (layers.length === 0) return { source, isFromPreset: () => false };
  const presets = layers.reduce(overlay, {});
  const isFromPreset = (path: Path): boolean =>
    valueAt(source.document, path) === undefined && valueAt(presets, path) !== undefined;
  const locate: Source['locate'] = (path) =>
    source.locate(
      valueAt(source.document, path.slice(0, 2)) === undefined && isFromPreset(path.slice(0, 2))
        ? PRESET_KEY
        : path,
    );
  return {
    source: { ...source, document: overlay(presets, source.document), locate },
    isFromPreset,
  };
}

function settingsOf(name: string, { document }: Source, problems: Problems): unknown[] {
  const known = [...new Set(PRESETS.map((preset) => preset.name))];
  if (!problems.requireKnown(PRESET_KEY, 'preset', name.toLowerCase(), known)) return [];
  const parts = PRESETS.filter((preset) => preset.name === name.toLowerCase()).map(
    ({ settings }) => settings,
  );
  const needed = /\d(cycles|[num]?s)"/.exec(JSON.stringify(parts).replaceAll(' ', ''))?.[1];
  const unit = parseUnit(`${valueAt(document, ['unit']) ?? 'ticks'}`) ?? 'ticks';
  if (needed === undefined || (needed === 'cycles' ? unit === needed : unit in UNIT_EXPONENTS))
    return parts;
  problems.error(
    PRESET_KEY,
    `the preset ${name} is in ${needed}, but the scenario counts in ${unit}; set "unit: ${needed}"`,
  );
  return [];
}

function overlay(below: unknown, above: unknown): unknown {
  if (!isMapping(below) || !isMapping(above)) return above;
  const merged = Object.entries(above).map(([key, value]) => [
    key,
    overlay(valueAt(below, [key]), value),
  ]);
  return { ...below, ...Object.fromEntries(merged) };
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
