/** The most steps that the built-in operations take. The tests hold the real code to these. */
import { operationsOf, type ObjectType } from '../../model/object-catalog.js';
import type { Atomics, Invoke, ObjectShape, Primitive } from '../../model/objects.js';
import type { Ticks } from '../../model/time.js';

export type Counts = Partial<Record<Primitive, number>>;

export interface StepBounds {
  /** A call that is not preempted, with any repair of what a preempted call left half done. */
  readonly pass: Counts;
  /** What each preemption can add. */
  readonly retry: Counts;
}

export function timeOf(counts: Counts, { costs }: Atomics): Ticks {
  const entries = Object.entries(counts) as [Primitive, number][];
  return entries.reduce((sum, [kind, count]) => sum + (count && count * costs[kind]), 0);
}

const waitFree = (pass: Counts): StepBounds => ({ pass, retry: {} });
const lockFree = (attempt: Counts): StepBounds => ({ pass: attempt, retry: attempt });

/** Undefined where the steps depend on the object's history, or no bound is known. */
export function stepBounds(
  shape: ObjectShape,
  call: Invoke,
  callers: number,
): StepBounds | undefined {
  const { algorithm, type, capacity } = shape;
  const { operation, argument = [] } = call;
  if (type === undefined) return undefined;
  const isInsertion = /^(enqueue|push|write|update)/.test(operation);
  switch (algorithm) {
    case 'spsc-ring':
      return waitFree(isInsertion ? { read: 2, write: 2 } : { read: 3, write: 1 });
    case 'mpsc-ring':
      return isInsertion ? lockFree({ read: 3, dcas: 1 }) : waitFree({ read: 3, write: 1 });
    case 'synthesis-stack':
      return lockFree({ read: 2, dcas: 1 });
    case 'lamport-register':
      return isInsertion ? waitFree({ write: capacity + 2 }) : lockFree({ read: capacity + 2 });
    case 'michael-scott-queue':
      return isInsertion
        ? { pass: { allocate: 1, read: 6, cas: 3 }, retry: { read: 3, cas: 1 } }
        : { pass: { read: 9, cas: 2 }, retry: { read: 5, cas: 1 } };
    case 'linear-deque':
      return lockFree({ read: capacity + 3, cas: 2 });
    case 'circular-deque':
      // A push may convert two nulls first, and a pop one.
      return lockFree({ read: (isInsertion ? 3 : 1) * (capacity + 9), cas: isInsertion ? 8 : 4 });
    case 'jayanti-snapshot':
      return waitFree(
        isInsertion ? { read: 1, write: 2 } : { read: 2 * callers, write: callers + 2 },
      );
    case 'quantum-rmw':
      return waitFree(operation === 'read' ? { read: 1 } : { read: 2, write: 1, cas: 1 });
    case 'quantum-ccas':
      return waitFree(operation === 'set-version' ? { write: 1 } : { read: 7, write: 1, cas: 6 });
    case 'quantum-mwcas': {
      const words = Math.ceil(argument.length / 3);
      const read = 12 * capacity + 9 * words + 5;
      return waitFree({
        read,
        write: 2 * capacity + 4 * words + 3,
        cas: 6 * (capacity + words) + 3,
      });
    }
    default:
      return constructionBounds({ ...shape, type }, operation, callers);
  }
}

function constructionBounds(
  { algorithm, type, capacity, blockSize }: ObjectShape & { type: ObjectType },
  operation: string,
  callers: number,
): StepBounds | undefined {
  const [read, write] = sequentialBounds(type, operation, capacity, callers);
  const words =
    { counter: 1, register: capacity, snapshot: callers }[type as string] ?? capacity + 2;
  switch (algorithm) {
    case 'locked':
      return waitFree({ read, write });
    case 'herlihy-lock-free':
      return lockFree({ ll: 1, read: words + 3 + read, write: words + 2 + write, sc: 1 });
    case 'herlihy-wait-free': {
      // It may apply every caller's operation, whichever that is.
      const all = Object.keys(operationsOf(type)).map((each) =>
        sequentialBounds(type, each, capacity, callers),
      );
      const each = (at: 0 | 1): number => callers * Math.max(...all.map((bounds) => bounds[at]));
      const retry = {
        ll: 1,
        read: words + 5 * callers + 7 + each(0),
        write: words + 4 * callers + 2 + each(1),
        sc: 1,
      };
      return { pass: { ...retry, read: retry.read + 2, write: retry.write + 2 }, retry };
    }
    case 'moir-large-object': {
      const blocks = Math.ceil(words / blockSize);
      const copied = Math.min(blocks, write) * blockSize;
      const written = write && blocks + copied + write;
      return lockFree({
        ll: 1,
        vl: read + 2,
        read: blocks + copied + read,
        write: written,
        sc: write && 1,
      });
    }
    default:
      return undefined;
  }
}

function sequentialBounds(
  type: ObjectType,
  operation: string,
  capacity: number,
  callers: number,
): [reads: number, writes: number] {
  const levels = 32 - Math.clz32(capacity);
  if (type === 'counter') return [1, operation === 'read' ? 0 : 1];
  if (type === 'register') return operation === 'read' ? [capacity, 0] : [0, capacity];
  if (type === 'snapshot') return operation === 'scan' ? [callers, 0] : [0, 1];
  if (type === 'heap') return [operation === 'insert' ? levels : 2 * levels + 1, levels + 1];
  if (type === 'set') return [capacity + 2, operation === 'contains' ? 0 : 2];
  if (operation === 'push-left') return [2, 3];
  return /^(enqueue|push)/.test(operation) ? [2, 2] : [3, 2];
}
