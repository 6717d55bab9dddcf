import type { Element } from './element.js';
import { listOf, type Fields, type Importer } from './importer.js';

const PROTOCOLS = new Map([
  ['NO_PROTOCOL', 'none'],
  ['PRIORITY_INHERITANCE_PROTOCOL', 'pip'],
  ['PRIORITY_CEILING_PROTOCOL', 'pcp'],
  ['IMMEDIATE_PRIORITY_CEILING_PROTOCOL', 'icpp'],
]);

export interface CheddarTasks {
  readonly root: Element;
  readonly importer: Importer;
  /** The tasks of the chosen processor, as the file has them and as the scenario will. */
  readonly elements: readonly Element[];
  readonly tasks: readonly Fields[];
  /** The tasks keep the priorities of the file, so a ceiling on that scale has a meaning. */
  readonly hasPriorities: boolean;
}

/** The resource is held from `from` units of the job's computing until `to`. */
interface Section {
  readonly resource: string;
  readonly task: string;
  readonly from: number;
  readonly to: number;
  readonly element: Element;
}

/** Gives the tasks bodies with their critical sections. Returns the scenario's keys for locking. */
export function importResources(context: CheddarTasks): Fields {
  const { root, importer, elements, tasks } = context;
  const everyTask = new Set(root.itemsOf('tasks').map((task) => task.value('name')));
  const byTask = new Map(elements.map((task) => [task.value('name'), [] as Section[]]));
  const used = root.itemsOf('resources').filter((resource) => {
    const sections = sectionsOf(resource, importer);
    const isHere = sections.some(({ task }) => byTask.has(task));
    for (const section of sections) {
      const { task, element } = section;
      if (byTask.has(task)) byTask.get(task)!.push(section);
      else if (!everyTask.has(task)) importer.error(element.place, `no task is named "${task}"`);
      else if (isHere)
        importer.unsupported(
          element.place,
          `the use of ${section.resource} from another processor`,
        );
    }
    if (isHere && Number(resource.value('state') ?? 1) !== 1) {
      importer.unsupported(resource.placeOf('state'), 'a semaphore whose state is not 1');
    }
    return isHere;
  });
  if (used.length === 0) return {};
  elements.forEach((element, index) => {
    const sections = byTask.get(element.value('name'))!;
    const capacity = Number(element.value('capacity'));
    if (sections.length === 0 || !(capacity >= 0)) return;
    Object.assign(tasks[index]!, { wcet: undefined, body: bodyOf(sections, capacity, importer) });
  });
  return {
    locking: { protocol: protocolOf(used, importer) },
    resources: ceilingsOf(used, context),
  };
}

function sectionsOf(resource: Element, importer: Importer): Section[] {
  const sections: Section[] = [];
  // Cheddar counts a job's units from 1, and includes both the first and the last.
  const add = (element: Element, task = '', begin = '', end = ''): void => {
    const [from, to] = [Number(begin) - 1, Number(end)];
    if (Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from < to) {
      sections.push({ resource: resource.value('name') ?? '', task, from, to, element });
    } else {
      importer.error(
        element.place,
        'a critical section needs a task, and whole numbers 1 ≤ begin ≤ end',
      );
    }
  };
  let task: string | undefined;
  for (const item of resource.itemsOf('critical_sections')) {
    if (item.name === 'task_name') task = item.content;
    else
      add(item, item.value('task_name') ?? task, item.value('task_begin'), item.value('task_end'));
  }
  for (const user of resource.itemsOf('resource_used_by')) {
    add(user, ...(user.content.split(/\s+/) as [string, string?, string?]));
  }
  return sections;
}

function bodyOf(sections: readonly Section[], capacity: number, importer: Importer): Fields[] {
  const beyond = sections.find(({ to }) => to > capacity);
  if (beyond !== undefined) {
    importer.error(
      beyond.element.place,
      `this section ends after the capacity of ${beyond.task}, ${capacity}`,
    );
  }
  // Of sections that start together the longer is the outer one, and the inner one ends first.
  const locks = sections.toSorted((a, b) => a.from - b.from || b.to - a.to);
  const steps = [
    ...locks.toReversed().map(({ to, resource }) => ({ at: to, step: { unlock: resource } })),
    ...locks.map(({ from, resource }) => ({ at: from, step: { lock: resource } })),
  ].sort((a, b) => a.at - b.at);
  const body: Fields[] = [];
  let done = 0;
  for (const { at, step } of steps) {
    if (at > done) body.push({ compute: at - done });
    body.push(step);
    done = at;
  }
  return capacity > done ? [...body, { compute: capacity - done }] : body;
}

function protocolOf(resources: readonly Element[], importer: Importer): string | undefined {
  const nameOf = (resource: Element): string =>
    resource.value('protocol')?.toUpperCase() ?? 'NO_PROTOCOL';
  const names = [...new Set(resources.map(nameOf))];
  const protocol = names.length === 1 ? PROTOCOLS.get(names[0]!) : undefined;
  if (protocol === undefined && importer.override('locking.protocol') === undefined) {
    importer.error(
      resources[0]!.placeOf('protocol'),
      `the resources use ${listOf(names)}; choose one protocol for all, such as --set locking.protocol=pcp`,
    );
  }
  return protocol;
}

function ceilingsOf(
  resources: readonly Element[],
  { importer, hasPriorities }: CheddarTasks,
): Fields[] | undefined {
  const manual = resources.filter(
    (resource) =>
      /^MANUAL/i.test(resource.value('priority_assignment') ?? '') &&
      /CEILING/i.test(resource.value('protocol') ?? ''),
  );
  if (manual.length === 0) return undefined;
  if (hasPriorities) {
    return manual.map((each) => ({
      name: each.value('name'),
      ceiling: Number(each.value('priority')),
    }));
  }
  importer.unsupported(
    manual[0]!.placeOf('priority'),
    'a manual ceiling under a scheduler that ignores the given priorities',
  );
  return undefined;
}
