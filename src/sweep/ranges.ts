import * as z from 'zod';
import { section } from '../input/keys/common.js';
import { parseUnit } from '../input/written-time.js';
import { UNIT_EXPONENTS, type Unit } from '../model/time.js';
import { repeat } from './generate/draw.js';

const amount = z.union([z.number(), z.string()], { error: 'expected a number or a time' });

export const steps = section({
  from: amount,
  to: amount,
  step: amount.optional(),
  factor: z.number().gt(1).optional(),
});

interface Amount {
  readonly value: number;
  readonly unit: Unit | undefined;
}

/** A sum of a few decimals is right to this many digits. */
const DIGITS = 14;

/** The values of a range, as the decimals that a person would write, or what is wrong with it. */
export function valuesOf(
  range: z.output<typeof steps>,
  most: number,
): (number | string)[] | string {
  const { factor } = range;
  if (factor !== undefined && range.step !== undefined) return 'give a step or a factor, not both';
  const written = [range.from, range.to, range.step ?? 0];
  const amounts = written.map(amountOf).filter((each) => each !== undefined);
  if (amounts.length < written.length) return 'from, to and step must be numbers or times';
  const units = amounts.flatMap(({ unit }) => unit ?? []);
  const unit = units.toSorted((a, b) => exponentOf(a) - exponentOf(b))[0];
  const converts = ({ value, unit: own }: Amount): boolean =>
    own === unit || value === 0 || (own! in UNIT_EXPONENTS && unit! in UNIT_EXPONENTS);
  if (!amounts.every(converts)) return 'give from, to and step all with a unit, or all without';
  const [from = 0, to = 0, given = 0] = amounts.map((each) =>
    tidy(each.value * 10 ** (exponentOf(each.unit) - exponentOf(unit))),
  );
  const isWhole = Number.isInteger(from) && Number.isInteger(to) && unit === undefined;
  const step = range.step === undefined && isWhole && Math.abs(to - from) > 1 ? 1 : given;
  if (to < from) return 'this range starts above its end; swap them';
  if (factor !== undefined && from <= 0) return 'with a factor, from must be above 0';
  if (factor === undefined && step <= 0) return 'add a step above 0';
  const span = factor === undefined ? (to - from) / step : Math.log(to / from) / Math.log(factor);
  const count = Math.floor(span + 1e-9) + 1;
  if (!(count <= most)) return 'this range has too many values; take a longer step';
  // Digits count from the ends of the range, so that -0.3 + 3 × 0.1 is 0.
  const decimals = Math.max(0, DIGITS - 1 - Math.ceil(Math.log10(Math.abs(from) + Math.abs(to))));
  return repeat(count, (at) => {
    const value =
      factor === undefined
        ? Number((from + at * step).toFixed(Math.min(decimals, 100))) + 0
        : tidy(from * factor ** at);
    return unit === undefined ? value : `${value}${unit}`;
  });
}

function amountOf(written: number | string): Amount | undefined {
  const [, digits, suffix = ''] =
    /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(\D*)$/i.exec(`${written}`) ?? [];
  const [value, unit] = [Number(digits), parseUnit(suffix)];
  return Number.isFinite(value) && (unit || suffix === '') ? { value, unit } : undefined;
}

function exponentOf(unit: Unit | undefined): number {
  return (unit && UNIT_EXPONENTS[unit]) ?? 0;
}

function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS));
}
