// A thread scheduler of one's own: the region with the most waiting threads goes next.
export default function largestBundle() {
  const bundles = new Map();
  let active = [];
  return {
    add(thread) {
      const { number } = thread.region;
      bundles.set(number, [...(bundles.get(number) ?? []), thread]);
    },
    next() {
      if (active.length === 0) {
        const [[number, threads]] = [...bundles].sort(([, a], [, b]) => b.length - a.length);
        bundles.delete(number);
        active = threads;
      }
      return active.shift();
    },
  };
}
