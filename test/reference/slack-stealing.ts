/**
 * Slack stealing by its definition. At each tick, soft work runs if the periodic tasks, given that
 * tick less and taking their WCETs from then on, would still meet every deadline. The last task of
 * the document is the soft one. Returns the task that runs in each tick.
 */
export function stealExactly({ tasks, horizon }) {
  const soft = tasks.at(-1);
  const hard = tasks.slice(0, -1).toSorted((a, b) => a.period - b.period);
  const lookahead = 3 * Math.max(...hard.map(({ period, offset }) => period + offset));
  const isReleased = ({ offset, period }, time) => time >= offset && (time - offset) % period === 0;

  const canSpare = (now, declared) => {
    const left = [...declared];
    for (let time = now + 1; time < now + lookahead; time++) {
      if (hard.some((task, at) => isReleased(task, time) && left[at] > 0)) return false;
      hard.forEach((task, at) => isReleased(task, time) && (left[at] = task.wcet));
      const first = left.findIndex((work) => work > 0);
      if (first >= 0) left[first]--;
    }
    return true;
  };

  const declared = hard.map(() => 0);
  const actual = hard.map(() => 0);
  let backlog = 0;
  return Array.from({ length: horizon }, (_, now) => {
    hard.forEach((task, at) => {
      if (!isReleased(task, now)) return;
      declared[at] = task.wcet;
      actual[at] = task.execution[((now - task.offset) / task.period) % task.execution.length];
    });
    soft.arrivals.forEach((arrival, job) => arrival === now && (backlog += soft.execution[job]));
    if (backlog > 0 && canSpare(now, declared)) {
      backlog--;
      return soft.name;
    }
    const first = actual.findIndex((work) => work > 0);
    if (first < 0) return undefined;
    declared[first] = --actual[first] === 0 ? 0 : declared[first] - 1;
    return hard[first].name;
  });
}
