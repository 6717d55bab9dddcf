import type { Model } from '../../model/model.js';
import { statementsOfKind } from '../../model/program.js';
import type { Task } from '../../model/task.js';
import { threadBody } from '../../model/threads.js';
import type { Edit } from '../result.js';

/** Replaces each task by its parts. `parts` has, by task index, the threads of each. */
export function divisionEdits(model: Model, parts: readonly (readonly number[])[]): Edit[] {
  const taskNames = new Set(model.tasks.map(({ name }) => name));
  const calls = model.tasks.flatMap(({ body }) => statementsOfKind(body, 'call'));
  const functionNames = new Set(calls.map(({ callee }) => callee.name));
  const divided = model.tasks.filter(({ index }) => parts[index]!.length > 1);
  // From the last task back, since each insertion moves those after it.
  return [
    ...divided.flatMap((task) => sharedCode(task, model, functionNames)),
    ...divided.toReversed().flatMap((task) => split(task, parts[task.index]!, model, taskNames)),
  ];
}

/** Moves a body into a function, so that the file has it once. */
function sharedCode(task: Task, { threads }: Model, taken: Set<string>): Edit[] {
  if (threads.tasks.get(task.index)!.table !== undefined) return [];
  const [first, ...rest] = threadBody(task);
  const isWritten = first?.path.includes('body') ?? false;
  if (!isWritten || (first!.kind === 'call' && rest.length === 0)) return [];
  const name = claim(task.name, taken);
  const path = [...task.path, 'body'];
  return [
    { path: ['functions', name], value: { body: { copyOf: path } } },
    { path, value: [{ call: name }] },
  ];
}

function split(task: Task, parts: readonly number[], model: Model, taken: Set<string>): Edit[] {
  const parent = model.threads.parents.get(task.index) ?? task.name;
  return parts.flatMap((threads, part) => {
    const path = ['tasks', task.index + part];
    return [
      ...(part === 0 ? [] : [{ path, value: { copyOf: task.path }, insert: true }]),
      { path: [...path, 'name'], value: claim(`${task.name}-${part + 1}`, taken) },
      { path: [...path, 'threads'], value: threads },
      { path: [...path, 'parent'], value: parent },
    ];
  });
}

function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix++) name = `${wanted}-${suffix}`;
  taken.add(name);
  return name;
}
