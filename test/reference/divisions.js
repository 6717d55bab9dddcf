// Slow, obvious twins of the NPM-BUNDLE tests, for small whole numbers.

const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

const demand = (tasks, time) =>
  tasks.reduce(
    (sum, { period, deadline, cost }) =>
      sum + Math.max(0, Math.floor((time - deadline) / period) + 1) * cost,
    0,
  );

/** Equations 7 and 9 of Tessler and Fisher (2019), at every tick. Each task has a `chunk`. */
export function isFeasible(tasks) {
  const cycle = tasks.reduce((lcm, { period }) => (lcm * period) / gcd(lcm, period), 1);
  if (tasks.reduce((sum, { period, cost }) => sum + (cycle / period) * cost, 0) > cycle)
    return false;
  const deadlines = tasks.map(({ deadline }) => deadline);
  for (let time = Math.min(...deadlines); time <= cycle + Math.max(...deadlines); time++) {
    const later = tasks.filter(({ deadline }) => deadline > time);
    if (demand(tasks, time) + Math.max(0, ...later.map(({ chunk }) => chunk)) > time) return false;
  }
  return true;
}

function partitions(total, largest = total) {
  if (total === 0) return [[]];
  return Array.from({ length: Math.min(total, largest) }, (_, at) => at + 1).flatMap((first) =>
    partitions(total - first, first).map((rest) => [first, ...rest]),
  );
}

/** Whether any way to divide the tasks is feasible without preemption. */
export function hasFeasibleDivision([task, ...rest], divided = []) {
  if (task === undefined) return isFeasible(divided);
  const { period, deadline, costs } = task;
  const part = (threads) => ({
    period,
    deadline,
    cost: costs[threads - 1],
    chunk: costs[threads - 1],
  });
  return partitions(costs.length).some((parts) =>
    hasFeasibleDivision(rest, [...divided, ...parts.map(part)]),
  );
}
