import { UNIT_EXPONENTS, type Timebase, type Unit } from '../model/time.js';

/** The same ticks counted in another unit, or undefined if the units do not convert. */
export function inOtherUnit(timebase: Timebase, unit: Unit): Timebase | undefined {
  if (unit === timebase.unit) return timebase;
  const [from, to] = [UNIT_EXPONENTS[timebase.unit], UNIT_EXPONENTS[unit]];
  if (from === undefined || to === undefined) return undefined;
  const decimals = timebase.decimals + to - from;
  const multiple = timebase.multiple * 10 ** Math.max(0, -decimals);
  return { unit, multiple, decimals: Math.max(0, decimals) };
}

/** For formats that know only seconds: a tick or a cycle is written as a microsecond. */
export function inMicroseconds(timebase: Timebase): Timebase {
  return inOtherUnit(timebase, 'us') ?? { ...timebase, unit: 'us' };
}
