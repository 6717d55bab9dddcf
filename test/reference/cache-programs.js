// Random programs and task sets for the tests of the caches and the stack cache.
import { randomInteger, randomStream } from '../../src/model/random.js';

export function dice(seed) {
  const random = randomStream(seed, 'cache programs');
  const between = (min, max) => randomInteger(random, min, max);
  return {
    between,
    chance: (share) => random() < share,
    pick: (...choices) => choices[between(0, choices.length - 1)],
    list: (min, max, make) => Array.from({ length: between(min, max) }, (_, index) => make(index)),
  };
}

/** A body of loops and branches around the statements that `leaf` makes. */
export function randomBody(draw, leaf, depth = 2) {
  const inner = () => randomBody(draw, leaf, depth - 1);
  const statement = () => {
    if (depth === 0 || draw.chance(0.6)) return leaf();
    if (draw.chance(0.4)) return { branch: [inner(), draw.chance(0.3) ? [] : inner()] };
    const passes = draw.pick(2, 3, [0, 2], [1, 3], [2, 4]);
    return { loop: passes, body: [...inner(), { compute: 1 }] };
  };
  return draw.list(1, 3, statement).flat();
}

/** Functions f0, f1, …, each of which may call the later ones. */
export function randomFunctions(draw, size, count = 4) {
  const entry = (index) => {
    const frame = draw.between(0, size);
    const leaf = () => {
      if (index < count - 1 && draw.chance(0.35))
        return { call: `f${draw.between(index + 1, count - 1)}` };
      if (frame === 0 || draw.chance(0.4)) return { compute: draw.between(1, 3) };
      return { [draw.pick('load', 'store')]: draw.between(0, frame - 1) };
    };
    return [`f${index}`, { frame, body: [...randomBody(draw, leaf, 1), leaf()] }];
  };
  return Object.fromEntries(draw.list(count, count, entry));
}
