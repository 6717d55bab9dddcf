import { UNIT_EXPONENTS, type Ticks, type Timebase, type Unit } from '../model/time.js';

/** A time as the file has it: exactly `digits` × 10^`exponent`, in `unit` or else the file's. */
export class WrittenTime {
  constructor(
    readonly digits: bigint,
    readonly exponent: number,
    readonly unit: Unit | undefined,
    readonly text: string,
  ) {}
}

const TIME = /^\+?(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?\s*([a-zµμ]*)$/i;

const UNIT_SPELLINGS = new Map<string, Unit>([
  ...(['ticks', 'cycles', 'ns', 'us', 'ms', 's'] as const).map((unit) => [unit, unit] as const),
  ['tick', 'ticks'],
  ['cycle', 'cycles'],
  ['µs', 'us'],
  ['μs', 'us'],
  ['sec', 's'],
]);

export function parseUnit(text: string): Unit | undefined {
  return UNIT_SPELLINGS.get(text.trim().toLowerCase());
}

/** Reads a time without floating-point arithmetic, or returns what is wrong with it. */
export function parseTime(value: number | string): WrittenTime | string {
  const text = `${value}`.trim();
  if (/^-\s*[\d.]/.test(text)) return `a time cannot be negative, but this is ${text}`;
  const [, whole = '', fraction = '', exponent = '0', suffix = ''] = TIME.exec(text) ?? [];
  if (whole + fraction === '')
    return `"${text}" is not a time; write a number, such as 2.5 or 10ms`;
  const unit = parseUnit(suffix);
  if (suffix !== '' && unit === undefined) return `"${suffix}" is not a unit; use ns, us, ms or s`;
  const decimals = fraction.replace(/0+$/, '');
  return new WrittenTime(BigInt(whole + decimals), Number(exponent) - decimals.length, unit, text);
}

/** The power of ten that gives the time in `unit`, or undefined if the units do not convert. */
export function exponentIn(time: WrittenTime, unit: Unit): number | undefined {
  if (time.unit === undefined || time.unit === unit) return time.exponent;
  const [from, to] = [UNIT_EXPONENTS[time.unit], UNIT_EXPONENTS[unit]];
  return from === undefined || to === undefined ? undefined : time.exponent + from - to;
}

/** Converts a time to ticks, or returns why it cannot be. */
export function toTicks(time: WrittenTime, timebase: Timebase): Ticks | string {
  const exponent = exponentIn(time, timebase.unit);
  if (exponent === undefined) {
    return `${time.text} has a unit, but the scenario counts in ${timebase.unit}; set "unit: ${time.unit}"`;
  }
  const shift = exponent + timebase.decimals;
  const scaled = shift > 0 ? time.digits * 10n ** BigInt(shift) : time.digits;
  const tick = BigInt(timebase.multiple) * (shift < 0 ? 10n ** BigInt(-shift) : 1n);
  if (scaled % tick !== 0n) {
    return `${time.text} is finer than the resolution; round it, or set a finer "resolution"`;
  }
  const ticks = Number(scaled / tick);
  if (Number.isSafeInteger(ticks)) return ticks;
  return `${time.text} is more than 2^53 ticks; shorten it, or set a coarser "resolution"`;
}
