import type { Report } from '../../kernel/ports.js';
import type { Column } from '../../model/table.js';
import type { Ticks } from '../../model/time.js';
import type { Activation } from './activation.js';
import type { Instance } from './instance.js';

/** One task's finished calls of one operation. */
export class Usage {
  calls = 0;
  refused = 0;
  steps = 0;
  attempts = 0;
  helps = 0;
  maxSteps = 0;
  maxAttempts = 0;
  maxPreemptions = 0;
  maxTime: Ticks = 0;

  constructor(
    readonly object: string,
    readonly operation: string,
    readonly task: string,
  ) {}

  add({ result, steps, attempts, helps, preemptions }: Activation, time: Ticks): void {
    this.calls++;
    if (result === 'empty' || result === 'full') this.refused++;
    this.steps += steps;
    this.attempts += attempts;
    this.helps += helps;
    this.maxSteps = Math.max(this.maxSteps, steps);
    this.maxAttempts = Math.max(this.maxAttempts, attempts);
    this.maxPreemptions = Math.max(this.maxPreemptions, preemptions);
    this.maxTime = Math.max(this.maxTime, time);
  }
}

const text = (key: string): Column => ({ key, title: key, type: 'text' });
const count = (key: string, title = key): Column => ({ key, title, type: 'count' });

const OPERATION_COLUMNS: readonly Column[] = [
  ...['object', 'operation', 'task'].map(text),
  count('calls'),
  count('refused', 'empty/full'),
  ...['steps', 'attempts', 'helps'].map((key) => count(key)),
  count('maxSteps', 'most steps'),
  count('maxAttempts', 'most attempts'),
  count('maxPreemptions', 'most preempted'),
  { key: 'maxTime', title: 'longest', type: 'time' },
];

const OBJECT_COLUMNS = [
  text('name'),
  text('algorithm'),
  count('words'),
  count('allocated', 'words allocated'),
];

export function reportOn(
  usages: readonly Usage[],
  instances: ReadonlyMap<Instance, number>,
): Report {
  const sum = (of: (usage: Usage) => number): number =>
    usages.reduce((total, usage) => total + of(usage), 0);
  const objects = [...instances].map(([{ object, memory }, words]) => ({
    name: object.name,
    algorithm: object.algorithm + (object.variant ? ` (${object.variant})` : ''),
    words,
    allocated: memory.size - words,
  }));
  return {
    totals: {
      objectSteps: sum(({ steps }) => steps),
      retries: sum(({ attempts, calls }) => attempts - calls),
      helps: sum(({ helps }) => helps),
    },
    tables: [
      { key: 'objects', title: 'Shared objects', columns: OBJECT_COLUMNS, rows: objects },
      {
        key: 'operations',
        title: 'Operations',
        columns: OPERATION_COLUMNS,
        rows: usages.map((usage) => ({ ...usage })),
      },
    ],
  };
}
