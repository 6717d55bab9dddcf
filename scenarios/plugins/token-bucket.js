// A server that saves up unused budget, for at most `options.periods` periods.
export default function tokenBucket({ kernel, settings, server }) {
  const { budget, period, options } = settings;
  let left = 0;
  const refill = server.timer(() => {
    const amount = Math.min(budget, options.periods * budget - left);
    left += amount;
    server.replenished(amount);
    refill.set(kernel.now + period);
  });
  refill.set(0);
  return {
    capacity: () => left,
    consume: (time) => (left -= time),
  };
}
