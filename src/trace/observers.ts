import type { Observer } from '../model/events.js';

/** One observer that tells all the others. It has only the callbacks that one of them has. */
export function combineObservers(observers: readonly Observer[]): Observer {
  return {
    event: chain(observers.map((observer) => observer.event?.bind(observer))),
    job: chain(observers.map((observer) => observer.job?.bind(observer))),
  };
}

function chain<Parameters extends unknown[]>(
  callbacks: readonly (((...parameters: Parameters) => void) | undefined)[],
): ((...parameters: Parameters) => void) | undefined {
  const present = callbacks.filter((callback) => callback !== undefined);
  if (present.length <= 1) return present[0];
  return (...parameters) => {
    for (const callback of present) callback(...parameters);
  };
}
