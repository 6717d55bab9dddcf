import type { Job } from '../../kernel/job.js';
import type { Context, Mechanism } from '../../kernel/ports.js';
import type { Timer } from '../../kernel/timers.js';
import type { Server } from '../../model/servers.js';
import type { Ticks } from '../../model/time.js';

/**
 * A server's rules for its budget. Its queue, the stopping of jobs, overruns and the trace are the
 * host's business. Within an instant the order is `exhausted`, `serving`, `woke` or `idled`.
 * A policy that must watch other jobs adds any of the kernel's hooks.
 */
export interface ServerPolicy extends Mechanism {
  /** How long its jobs may run from now: none at or below 0, and no limit at Infinity. */
  capacity(): Ticks;
  /** A job used this much of the capacity. An overrun takes it below 0. */
  consume?(time: Ticks): void;
  /** Use brought the capacity to 0 or below, and any overrun is over. Also at a completion. */
  exhausted?(): void;
  /** This job is now the first of the queue. */
  serving?(job: Job): void;
  /** The server has work that can run, and had none. */
  woke?(): void;
  /** The queue is empty, or its first job blocked or suspended. */
  idled?(): void;
}

/** What a policy can ask of its server. */
export interface ServerControl {
  /** Whether it has work that can run, budget or not. */
  readonly busy: boolean;
  /** The job first in the queue. */
  readonly head: Job | undefined;
  /** Where its jobs rank while there is capacity. It starts as the server's priority. */
  readonly band: number;
  readonly key: number;
  /** Under EDF the key is an absolute deadline, and under fixed priority the negated priority. */
  rank(key: number, band?: number): void;
  /** Says that the capacity changed other than in `consume`, `exhausted`, `woke` or `idled`. */
  changed(): void;
  /** Like `changed`, and traces a `replenish` of this amount. */
  replenished(amount: Ticks): void;
  /** Ranks its jobs by a new absolute deadline, and traces a `postpone`. */
  postpone(deadline: Ticks): void;
  /** An alarm that fires before the releases of its instant. */
  timer(action: () => void): Timer;
  /** Has the next decision pay the policy's `cost`, with this many further terms. */
  countCall(terms?: number): void;
}

export interface ServerContext extends Context {
  /** Its settings, with times in ticks. */
  readonly settings: Server;
  readonly server: ServerControl;
}

export type ServerFactory = (context: ServerContext) => ServerPolicy;
