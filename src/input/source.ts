import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Node } from 'yaml';
import { readText } from '../files/read-text.js';
import { InputError, messageOf, type Diagnostic, type Path } from '../model/errors.js';

export type Place = Omit<Diagnostic, 'message'>;

/** A document, and the way back from its parts to the file. */
export interface Source {
  readonly file: string | undefined;
  readonly document: unknown;
  /** What the reader had to decide or leave out. */
  readonly notices: readonly Diagnostic[];
  /** The place of a path, or of its nearest ancestor that the file has. */
  locate(path: Path): Place;
}

/** Reads any file that holds a scenario. */
export function readSource(file: string): Promise<Source> {
  return Promise.resolve(parseYaml(readText(file), file));
}

/** A document that a program built, which has no places. */
export function sourceOf(document: unknown, file?: string): Source {
  return { file, document, notices: [], locate: () => ({ file }) };
}

/** Parses YAML, and so JSON too. */
export function parseYaml(text: string, file?: string): Source {
  const lineCounter = new LineCounter();
  const parsed = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const placeOf = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    const excerpt = text.slice(lineCounter.lineStarts[line - 1], lineCounter.lineStarts[line]);
    return { file, line, column: col, excerpt: excerpt.trimEnd() };
  };
  if (parsed.errors.length > 0) {
    throw new InputError(
      parsed.errors.map(({ pos, message }) => ({ ...placeOf(pos[0]), message })),
    );
  }
  const offsetOf = (node: unknown, [key, ...rest]: Path, fallback: number): number => {
    const target = isAlias(node) ? node.resolve(parsed) : node;
    if (isSeq(target) && typeof key === 'number' && target.items[key] !== undefined) {
      const item = target.items[key] as Node;
      return offsetOf(item, rest, item.range?.[0] ?? fallback);
    }
    if (!isMap(target) || key === undefined) return fallback;
    const pair = target.items.find(
      (item) => isScalar(item.key) && `${item.key.value}` === `${key}`,
    );
    return pair ? offsetOf(pair.value, rest, (pair.key as Node).range?.[0] ?? fallback) : fallback;
  };
  try {
    const locate = (path: Path): Place =>
      placeOf(offsetOf(parsed.contents, path, parsed.contents?.range[0] ?? 0));
    return { file, document: parsed.toJS(), notices: [], locate };
  } catch (error) {
    throw new InputError([{ file, message: messageOf(error) }]);
  }
}
