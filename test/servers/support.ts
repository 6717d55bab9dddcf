import { run } from '../support.js';

export const EDF_POLICIES = ['tbs', 'cbs', 'cbs-hard'];

/** Hard tasks as [wcet, period, more], and one soft task whose jobs are [arrival, cost]. */
export function system(server, hard, jobs, more = {}) {
  const isEdf = EDF_POLICIES.includes(server.policy);
  return {
    horizon: 60,
    scheduler: isEdf ? { policy: 'edf' } : { priorities: 'rm' },
    servers: [{ name: 's', ...server }],
    tasks: [
      ...hard.map(([wcet, period, rest], at) => ({ name: `t${at + 1}`, wcet, period, ...rest })),
      {
        name: 'soft',
        arrivals: jobs.map(([arrival]) => arrival),
        execution: jobs.map(([, cost]) => cost),
        server: 's',
      },
    ],
    ...more,
  };
}

export const softFinishes = (...parameters) => run(system(...parameters)).finish.soft;

/** The events of one name as [time, value]. */
export const valuesOf = ({ events }, name) =>
  events.filter(({ event }) => event === name).map(({ time, value }) => [time, value]);

/** For each tick before the horizon, the task that has the processor. There must be no overheads. */
export function ticksOf({ events, summary }) {
  const ticks = Array(summary.horizon).fill(undefined);
  for (const { time, event, task } of events) {
    if (event === 'dispatch' || event === 'resume') ticks.fill(task, time);
    const leaves = ['complete', 'throttle', 'block', 'suspend'].includes(event);
    if (leaves && ticks[time] === task) ticks.fill(undefined, time);
  }
  return ticks;
}
