import type * as z from 'zod';
import { foldCase } from './places.js';
import { parseUnit } from './written-time.js';

/** Returns the very same value when there is nothing to change. */
type Speller = (value: unknown) => unknown;
type Schema = z.core.$ZodType;

const spellers = new WeakMap<Schema, Speller>();
const unchanged: Speller = (value) => value;

const TRUTH = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/**
 * Spells a document as the schema does: keys and fixed words in their own letter case, and numbers
 * and truth values without quotes. Names stay as they are.
 */
export function respell(schema: Schema, document: unknown): unknown {
  let speller = spellers.get(schema);
  if (speller === undefined) spellers.set(schema, (speller = spellerOf(schema)));
  return speller(document);
}

/** Made at its first use, since schemas are recursive and most of their parts go unused. */
function deferred(schema: Schema): Speller {
  let speller: Speller | undefined;
  return (value) => (speller ??= spellerOf(schema))(value);
}

function spellerOf(schema: Schema): Speller {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'object':
      return objectSpeller(def.shape);
    case 'record':
      return recordSpeller(deferred(def.valueType));
    case 'array':
      return listSpeller([], deferred(def.element));
    case 'tuple':
      return listSpeller(def.items.map(deferred), unchanged);
    case 'union':
      return unionSpeller(def.options);
    case 'enum':
      return wordSpeller(Object.values(def.entries));
    case 'literal':
      return wordSpeller(def.values);
    case 'boolean':
      return (value) => (typeof value === 'string' ? (TRUTH.get(foldCase(value)) ?? value) : value);
    case 'number':
      return (value) => (typeof value === 'string' && NUMBER.test(value) ? Number(value) : value);
    case 'pipe':
      return spellerOf(def.in);
    case 'lazy':
      return deferred(def.getter());
    default:
      return 'innerType' in def ? spellerOf(def.innerType) : unchanged;
  }
}

const NUMBER = /^ *[+-]?\d+(\.\d+)? *$/;

function unionSpeller(options: readonly Schema[]): Speller {
  // Where any text will do, as for a name or a time, "007" must not become 7.
  const takesText = options.some(({ _zod }) => _zod.def.type === 'string');
  const kept = options.filter(({ _zod }) => !takesText || _zod.def.type !== 'number');
  const each = kept.map(spellerOf).filter((speller) => speller !== unchanged);
  if (each.length === 0) return unchanged;
  return (value) => each.reduce((spelled, speller) => speller(spelled), value);
}

function wordSpeller(words: readonly unknown[]): Speller {
  const byFold = new Map(words.map((word) => [foldCase(`${word}`), word]));
  return (value) => {
    if (typeof value !== 'string' || words.includes(value)) return value;
    return byFold.get(foldCase(value)) ?? byFold.get(parseUnit(value) ?? '') ?? value;
  };
}

function listSpeller(first: readonly Speller[], rest: Speller): Speller {
  return (value) => {
    if (!Array.isArray(value)) return value;
    let copy: unknown[] | undefined;
    for (let index = 0; index < value.length; index++) {
      const item = (first[index] ?? rest)(value[index]);
      if (item !== value[index]) (copy ??= [...value])[index] = item;
    }
    return copy ?? value;
  };
}

function recordSpeller(speller: Speller): Speller {
  return (value) => {
    if (!isMapping(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, speller(item)] as const);
    return entries.every(([key, item]) => item === value[key])
      ? value
      : Object.fromEntries(entries);
  };
}

function objectSpeller(shape: z.core.$ZodShape): Speller {
  const known = new Map(Object.entries(shape).map(([key, schema]) => [key, deferred(schema)]));
  const byFold = new Map(Object.keys(shape).map((key) => [foldCase(key), key]));
  return (value) => {
    if (!isMapping(value)) return value;
    let copy: Record<string, unknown> | undefined;
    for (const written in value) {
      const key = known.has(written) ? written : byFold.get(foldCase(written));
      // A key that is there in two spellings is left for validation to report.
      if (key === undefined || (key !== written && Object.hasOwn(copy ?? value, key))) continue;
      const item = known.get(key)!(value[written]);
      if (key === written && item === value[written]) continue;
      copy ??= { ...value };
      if (key !== written) delete copy[written];
      copy[key] = item;
    }
    return copy ?? value;
  };
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
