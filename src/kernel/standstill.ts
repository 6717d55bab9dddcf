import { InputError } from '../model/errors.js';

const MOST_ROUNDS = 20_000_000;

/** Ends a run in which decisions or steps go round and round within one instant. */
export function guardRounds(round: number): void {
  if (round < MOST_ROUNDS) return;
  throw new InputError(
    'time stands still: a loop or a module repeats steps that take no time; give them some computing',
  );
}
