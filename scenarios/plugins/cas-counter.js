// A lock-free counter. Each `yield*` is one step, and the task can be preempted between any two.
export default function casCounter({ memory }) {
  const count = memory.word('count', 0);

  function* increment() {
    for (;;) {
      const seen = yield* count.read();
      if (yield* count.cas(seen, seen + 1)) return seen;
      memory.retry();
    }
  }

  return { operations: { increment, read: () => count.read() } };
}
