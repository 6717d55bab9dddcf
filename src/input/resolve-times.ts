import type { Path } from '../model/errors.js';
import { UNIT_EXPONENTS, type Timebase, type Unit } from '../model/time.js';
import { ModulePath, type Resolved } from './keys/common.js';
import type { Problems } from './problems.js';
import { exponentIn, toTicks, WrittenTime } from './written-time.js';

/** Physical units count in nanoseconds unless the file says otherwise. */
const DEFAULT_TICK_EXPONENT = -9;
const MOST_DECIMALS = 15;

/** Copies validated settings, replacing each time and module path. `path` is reused: copy it. */
export function mapLeaves(
  value: unknown,
  replace: (leaf: WrittenTime | ModulePath, path: Path) => unknown,
  path: (string | number)[] = [],
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof WrittenTime || value instanceof ModulePath) return replace(value, path);
  const child = (item: unknown, key: string | number): unknown => {
    path.push(key);
    const mapped = mapLeaves(item, replace, path);
    path.pop();
    return mapped;
  };
  if (Array.isArray(value)) return value.map(child);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, child(item, key)]));
}

interface Timed {
  readonly unit: Unit;
  readonly resolution?: WrittenTime;
}

/** The file's own resolution, or else 1 ns, or else the power of ten that its decimals need. */
export function chooseTimebase(settings: Timed, problems: Problems): Timebase {
  const { unit, resolution } = settings;
  const exponent = resolution && exponentIn(resolution, unit);
  if (resolution !== undefined && exponent !== undefined) {
    const multiple = Number(resolution.digits) * 10 ** Math.max(exponent, 0);
    const decimals = Math.max(-exponent, 0);
    if (Number.isSafeInteger(multiple) && decimals <= MOST_DECIMALS) {
      return { unit, multiple, decimals };
    }
    problems.error(['resolution'], `a resolution of ${resolution.text} is out of range`);
  }
  const physical = UNIT_EXPONENTS[unit];
  if (physical !== undefined) {
    return { unit, multiple: 1, decimals: physical - DEFAULT_TICK_EXPONENT };
  }
  let decimals = 0;
  mapLeaves(settings, (leaf) => {
    if (leaf instanceof WrittenTime) decimals = Math.max(decimals, -(exponentIn(leaf, unit) ?? 0));
  });
  return { unit, multiple: 1, decimals: Math.min(decimals, MOST_DECIMALS) };
}

export interface ModuleReference {
  readonly module: string;
  readonly path: Path;
}

/** Turns every time into ticks, and lists the modules that the settings name. */
export function resolveLeaves<Written>(
  written: Written,
  timebase: Timebase,
  problems: Problems,
): { settings: Resolved<Written>; modules: ModuleReference[] } {
  const modules: ModuleReference[] = [];
  const settings = mapLeaves(written, (leaf, path) => {
    if (leaf instanceof ModulePath) {
      modules.push({ module: leaf.path, path: [...path] });
      return leaf.path;
    }
    const ticks = toTicks(leaf, timebase);
    if (typeof ticks === 'number') return ticks;
    problems.error([...path], ticks);
    return 1;
  });
  return { settings: settings as Resolved<Written>, modules };
}
