import alea from 'seedrandom/lib/alea.js';

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** An independent stream for each seed and list of labels, such as a task's name and a purpose. */
export function randomStream(seed: number, ...labels: readonly (string | number)[]): Random {
  return alea(JSON.stringify([seed, ...labels]));
}

/** Draws a whole number from `min` to `max`, both included. */
export function randomInteger(random: Random, min: number, max: number): number {
  return min + Math.floor(random() * (max - min + 1));
}

/** Draws from the standard normal distribution (Box and Muller). */
export function randomNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Draws an item with a probability in proportion to its weight. */
export function randomItem<Item extends { readonly weight: number }>(
  random: Random,
  items: readonly Item[],
): Item {
  let rest = random() * items.reduce((sum, item) => sum + item.weight, 0);
  return items.find((item) => (rest -= item.weight) < 0) ?? items.at(-1)!;
}
