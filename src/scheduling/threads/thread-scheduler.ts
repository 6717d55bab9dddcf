import type { Task } from '../../model/task.js';

export interface ThreadRegion {
  /** In program order from 0. Each call of a function has regions of its own. */
  readonly number: number;
  /** Its longest distance from the entry, except that a loop's head comes after the loop's body. */
  readonly rank: number;
}

export interface Thread {
  /** From 0. */
  readonly number: number;
  /** The region that it is in, or waits to enter. */
  readonly region: ThreadRegion;
}

/** Orders the threads of one task's jobs. */
export interface ThreadScheduler {
  /** The thread waits: its job has begun, it has reached a border, or its slice is over. */
  add(thread: Thread): void;
  /** Takes one of the waiting threads, to run until it stops. There is always one. */
  next(): Thread;
}

/** The default export of a thread scheduler's module. It is called once for each task. */
export type ThreadSchedulerFactory = (given: { task: Task; threads: number }) => ThreadScheduler;
