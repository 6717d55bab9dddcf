import { readText } from '../files/read-text.js';
import { InputError, type Diagnostic, type Path } from '../model/errors.js';
import { parseJson } from './parse-json.js';
import { parseYamlText } from './parse-yaml.js';
import { FileText, findOffset, type Place } from './places.js';

export type { Place };

/** A document, and the way back from its parts to the file. */
export interface Source {
  readonly file: string | undefined;
  readonly document: unknown;
  /** What the reader had to decide or leave out. */
  readonly notices: readonly Diagnostic[];
  /** The reader was an importer, and has taken the `import.` keys of the overrides. */
  readonly isImported?: boolean;
  /** The place of a path, or of its nearest ancestor that the file has. */
  locate(path: Path): Place;
}

/**
 * Reads any file that holds a scenario. An importer looks in `set` for the answers to what the file
 * leaves open, but applying those overrides is still up to the caller.
 */
export async function readSource(
  file: string,
  set: Readonly<Record<string, unknown>> = {},
): Promise<Source> {
  return openSource(file)(set);
}

/** Reads the file once, as a pipe needs, to be parsed under any number of overrides. */
export function openSource(
  file: string,
): (set: Readonly<Record<string, unknown>>) => Promise<Source> {
  const notices: Diagnostic[] = [];
  const text = readText(file, (encoding) =>
    notices.push({ file, message: `the file is not in UTF-8, so it was read as ${encoding}` }),
  );
  if (text.trim() === '') throw new InputError([{ file, message: 'the file is empty' }]);
  return async (set) => {
    const source = await parseAny(new FileText(text, file), set);
    return { ...source, notices: [...notices, ...source.notices] };
  };
}

async function parseAny(text: FileText, set: Readonly<Record<string, unknown>>): Promise<Source> {
  if (/^\s*<(?!<)/.test(text.text)) {
    return (await import('./importers/xml.js')).importXml(text, set);
  }
  if (looksLikeYaml(text)) return parseYaml(text.text, text.file);
  return (await import('./importers/table.js')).importTable(text, set);
}

function looksLikeYaml({ text, file = '' }: FileText): boolean {
  if (/\.(ya?ml|json)$/i.test(file) || /^\s*(\{|\[\s*\{)/.test(text)) return true;
  // The title of a table may be "Tasks: engine control".
  if (/^ {0,8}["']?tasks["']? *: *($|[[#&])/im.test(text)) return true;
  return !/\.[ct]sv$/i.test(file) && !/^[^#:\n,;|\t]*[,;|\t]/m.test(text) && /^\w+:/m.test(text);
}

/** A document that a program built, which has no places. */
export function sourceOf(document: unknown, file?: string): Source {
  return { file, document, notices: [], locate: () => ({ file }) };
}

/** Parses YAML, and so JSON too. */
export function parseYaml(content: string, file?: string): Source {
  const text = new FileText(content, file);
  const { document, root } = parseJson(text) ?? parseYamlText(text);
  return { file, document, notices: [], locate: (path) => text.placeAt(findOffset(root, path)) };
}
