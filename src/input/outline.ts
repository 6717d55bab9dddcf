import type * as z from 'zod';
import type { Path } from '../model/errors.js';
import { foldCase } from './places.js';

interface Section {
  /** The keys that lead to it, without the positions in lists. */
  readonly path: readonly string[];
  readonly keys: readonly string[];
  readonly isItem: boolean;
}

/** The mappings of a schema, outermost first. It stops at unions, and so never recurses. */
function sectionsOf(schema: z.core.$ZodType): Section[] {
  const sections: Section[] = [];
  const waiting = [{ schema, path: [] as string[], isItem: false }];
  for (const { schema, path, isItem } of waiting) {
    const { def } = (schema as z.core.$ZodTypes)._zod;
    if ('innerType' in def) waiting.push({ schema: def.innerType, path, isItem });
    if (def.type === 'array') waiting.push({ schema: def.element, path, isItem: true });
    if (def.type !== 'object') continue;
    sections.push({ path, keys: Object.keys(def.shape), isItem });
    for (const [key, part] of Object.entries(def.shape))
      waiting.push({ schema: part, path: [...path, key], isItem: false });
  }
  return sections;
}

/** Knows which mapping takes which keys, so that a message can say where a value belongs. */
export class Outline {
  private readonly sections: readonly Section[];

  constructor(schema: z.core.$ZodType) {
    this.sections = sectionsOf(schema);
  }

  /** Where a key is known, in words, unless that is in too many places to be of help. */
  homesOf(key: string): string | undefined {
    const homes = this.sections
      .filter(({ keys }) => keys.some((known) => foldCase(known) === foldCase(key)))
      .map(({ path, isItem }) =>
        path.length === 0
          ? 'at the top level'
          : `${isItem ? 'in an item of' : 'under'} "${path.join('.')}"`,
      );
    return homes.length > 0 && homes.length <= MOST_HOMES ? homes.join(' or ') : undefined;
  }

  /** The main key of the mapping at a path. */
  firstKeyAt(path: Path): string | undefined {
    const wanted = path.filter((part) => typeof part === 'string').join('.');
    return this.sections.find((section) => section.path.join('.') === wanted)?.keys[0];
  }
}

const MOST_HOMES = 3;
