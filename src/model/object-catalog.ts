/** What loading and analysis know of the built-in objects without importing their code. */
import type { Primitive } from './objects.js';

/** What an operation takes: nothing, a value that may be left to the simulator, or given numbers. */
export type Parameter = 'none' | 'item' | 'number' | 'triple' | 'triples';

const QUEUE = { enqueue: 'item', dequeue: 'none' } as const;

/** Each abstract type's operations. The first one stores the `initial` items. */
// prettier-ignore
export const OBJECT_TYPES = {
  counter: { increment: 'none', read: 'none' },
  register: { write: 'item', read: 'none' },
  queue: QUEUE,
  pool: QUEUE,
  stack: { push: 'item', pop: 'none' },
  deque: { 'push-right': 'item', 'push-left': 'item', 'pop-right': 'none', 'pop-left': 'none' },
  heap: { insert: 'item', 'remove-min': 'none' },
  set: { insert: 'number', remove: 'number', contains: 'number' },
  snapshot: { update: 'item', scan: 'none' },
  'versioned-word': { 'set-version': 'number', ccas: 'triple', read: 'none' },
  words: { mwcas: 'triples', read: 'number' },
} as const satisfies Record<string, Record<string, Parameter>>;

export type ObjectType = keyof typeof OBJECT_TYPES;

export function operationsOf(type: ObjectType): Readonly<Record<string, Parameter>> {
  return OBJECT_TYPES[type];
}

export const OBJECT_OPTIONS = [
  'capacity',
  'blockSize',
  'bufferSize',
  'fastAttempts',
  'helpingDelay',
  'sleep',
] as const;

export interface Algorithm {
  /** The types that it can implement. The first is the default, unless it is a construction. */
  readonly types: readonly ObjectType[];
  /** What it needs beyond reads and writes. */
  readonly needs?: readonly Primitive[];
  readonly options?: readonly (typeof OBJECT_OPTIONS)[number][];
  readonly variants?: readonly string[];
  /** Operations that only one task may call. */
  readonly single?: readonly string[];
  /** It is correct only if no call is preempted twice. */
  readonly needsQuantum?: boolean;
}

/** The types that have sequential code, which a construction turns into a shared object. */
// prettier-ignore
export const SEQUENTIAL_TYPES: readonly ObjectType[] = ['counter', 'register', 'queue', 'stack', 'deque', 'heap', 'set', 'snapshot'];

const SIZED = { options: ['capacity'] } as const;
const WRAPS = { types: SEQUENTIAL_TYPES, ...SIZED } as const;
const LINKED = { ...WRAPS, needs: ['ll', 'sc'] } as const;
const CAS = { needs: ['cas'] } as const;
const DEQUE = { types: ['deque', 'queue'], ...SIZED, ...CAS, variants: ['no-bump'] } as const;
const QUANTUM = { ...CAS, needsQuantum: true } as const;

// prettier-ignore
export const ALGORITHMS = {
  locked: WRAPS,
  'fast-mutex': { ...WRAPS, options: ['capacity', 'sleep'] },
  'herlihy-lock-free': { ...LINKED, variants: ['cas-for-sc', 'no-counters'] },
  'herlihy-wait-free': { ...LINKED, variants: ['one-toggle-test'] },
  'moir-large-object': { ...LINKED, needs: ['ll', 'vl', 'sc'], options: ['capacity', 'blockSize'], variants: ['as-published', 'no-validation'] },
  'spsc-ring': { types: ['queue'], ...SIZED, single: ['enqueue', 'dequeue'] },
  'mpsc-ring': { types: ['queue'], ...SIZED, needs: ['dcas'], single: ['dequeue'], variants: ['store-then-cas'] },
  'lamport-register': { types: ['register'], options: ['capacity', 'sleep'], single: ['write'] },
  'synthesis-stack': { types: ['stack'], ...SIZED, needs: ['dcas'], variants: ['single-cas'] },
  'michael-scott-queue': { types: ['queue'], ...CAS },
  'fast-slow-queue': { types: ['queue'], ...CAS, options: ['fastAttempts', 'helpingDelay'], variants: ['no-recheck'] },
  'linear-deque': DEQUE,
  'circular-deque': DEQUE,
  dqueue: { types: ['queue'], needs: ['faa', 'cas'], options: ['blockSize', 'bufferSize'], single: ['dequeue'], variants: ['as-published'] },
  'jayanti-snapshot': { types: ['snapshot'], single: ['scan'], variants: ['no-forwarding'] },
  'liu-lock-free-list': { types: ['set'], ...CAS, variants: ['plain-write'] },
  'liu-wait-free-list': { types: ['set'], needs: ['cas', 'faa'], variants: ['plain-write'] },
  'timnat-list': { types: ['set'], ...CAS, variants: ['no-version', 'no-ownership'] },
  'pure-queue': { types: ['pool'], single: ['dequeue'], variants: ['naive-enqueue', 'no-walk', 'no-requeue'] },
  'quantum-rmw': { types: ['counter'], ...QUANTUM },
  'quantum-ccas': { types: ['versioned-word'], ...QUANTUM, variants: ['as-published'] },
  'quantum-mwcas': { types: ['words'], ...QUANTUM, ...SIZED },
} as const satisfies Record<string, Algorithm>;

export type AlgorithmName = keyof typeof ALGORITHMS;

/** Undefined for a module. */
export function algorithmNamed(name: string): Algorithm | undefined {
  return Object.hasOwn(ALGORITHMS, name) ? ALGORITHMS[name as AlgorithmName] : undefined;
}
