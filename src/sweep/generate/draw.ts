import { randomInteger, type Random } from '../../model/random.js';
import type { Range } from './keys.js';

export function drawReal(random: Random, { min, max }: Range): number {
  return min + random() * (max - min);
}

export function drawWhole(random: Random, { min, max }: Range): number {
  return randomInteger(random, min, max);
}

export function drawItem<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random() * items.length)]!;
}

/** Shuffles in place (Fisher and Yates). */
export function shuffle<Item>(random: Random, items: Item[]): Item[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = randomInteger(random, 0, last);
    [items[last], items[other]] = [items[other]!, items[last]!];
  }
  return items;
}

/** Cuts a whole number at random into `count` whole parts, which may be 0. */
export function cut(random: Random, total: number, count: number): number[] {
  const ends = repeat(count - 1, () => randomInteger(random, 0, total)).sort((a, b) => a - b);
  ends.push(total);
  return ends.map((end, at) => end - (ends[at - 1] ?? 0));
}

/** Several times quicker than `Array.from`. */
export function repeat<Item>(count: number, make: (at: number) => Item): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < count; at++) items.push(make(at));
  return items;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
