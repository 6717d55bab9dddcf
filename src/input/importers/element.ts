import type { Path } from '../../model/errors.js';
import type { FileText, Place } from '../places.js';

interface Parts {
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  readonly content: string;
}

/** An XML element. Its names are in lower case, and its values trimmed. */
export class Element {
  readonly attributes: Parts['attributes'];
  readonly children: Parts['children'];
  readonly content: string;

  constructor(
    readonly name: string,
    parts: Parts,
    private readonly text: FileText,
    private readonly offset: number,
  ) {
    this.attributes = parts.attributes;
    this.children = parts.children;
    this.content = parts.content;
  }

  get place(): Place {
    return this.text.placeAt(this.offset);
  }

  /** The first element down this path of names. */
  child(...names: string[]): Element | undefined {
    const [first, ...rest] = names;
    const found = this.children.find(({ name }) => name === first);
    return rest.length === 0 ? found : found?.child(...rest);
  }

  /** The items of every child that has this name, such as the tasks in <tasks>. */
  itemsOf(list: string): Element[] {
    return this.children.flatMap(({ name, children }) => (name === list ? children : []));
  }

  /** An attribute, or else the content of a child. An empty one counts as missing. */
  value(name: string): string | undefined {
    return (this.attributes.get(name) ?? this.child(name)?.content) || undefined;
  }

  /** Whether a value is there and other than zero. */
  isSet(name: string): boolean {
    return Number(this.value(name) ?? 0) !== 0;
  }

  /** The place of a value, as near as it is known. */
  placeOf(name: string): Place {
    return (this.child(name) ?? this).place;
  }
}

/** Finds the element that a path of the scenario came from. `names` gives a task key's own name. */
export function locator(
  root: Element,
  tasks: readonly Element[],
  names: Readonly<Record<string, string>> = {},
): (path: Path) => Place {
  return ([list, index, key]) => {
    const task = list === 'tasks' && typeof index === 'number' ? tasks[index] : undefined;
    return task?.placeOf(names[`${key}`] ?? `${key}`) ?? root.place;
  };
}
