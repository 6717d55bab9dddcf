import { InputError, type Diagnostic, type Path } from '../model/errors.js';

export type Place = Omit<Diagnostic, 'message'>;

/** Where a value starts in the text. A list or a mapping also says where its parts do. */
export type Spot = number | { readonly offset: number; readonly parts: Parts };
export type Parts = Map<string | number, Spot>;

export function offsetOf(spot: Spot): number {
  return typeof spot === 'number' ? spot : spot.offset;
}

/** The offset of a path, or of its nearest ancestor that the text has. Keys may be in any case. */
export function findOffset(root: Spot, path: Path): number {
  let spot = root;
  for (const key of path) {
    if (typeof spot === 'number') break;
    const part = spot.parts.get(key) ?? inOtherCase(spot.parts, key);
    if (part === undefined) break;
    spot = part;
  }
  return offsetOf(spot);
}

function inOtherCase(parts: Parts, key: string | number): Spot | undefined {
  if (typeof key === 'number') return undefined;
  for (const [other, spot] of parts) if (foldCase(`${other}`) === foldCase(key)) return spot;
  return undefined;
}

export function foldCase(word: string): string {
  return word.trim().toLowerCase();
}

/** The text of a file, which turns offsets into lines and columns. */
export class FileText {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly file: string | undefined,
  ) {}

  placeAt(offset: number): Place {
    const starts = this.starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return this.place(low + 1, offset - starts[low]! + 1);
  }

  place(line: number, column = 1): Place {
    const starts = this.starts();
    const excerpt = this.text.slice(starts[line - 1] ?? this.text.length, starts[line]).trimEnd();
    return { file: this.file, line, column, excerpt };
  }

  errorAt(offset: number, message: string): InputError {
    return new InputError([{ ...this.placeAt(offset), message }]);
  }

  private starts(): number[] {
    if (this.lineStarts !== undefined) return this.lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) {
      starts.push(at + 1);
    }
    return (this.lineStarts = starts);
  }
}

/** What a parser makes of a text. */
export interface Parsed {
  readonly document: unknown;
  readonly root: Spot;
}

export function duplicateKey(text: FileText, key: string, offset: number, first: Spot): Diagnostic {
  const { line } = text.placeAt(offsetOf(first));
  const message = `duplicate key "${key}": line ${line} already gives it; remove one`;
  return { ...text.placeAt(offset), message };
}

/** A number as it is written, kept as text where a double would lose some of its digits. */
export function exactNumber(text: string, value = Number(text)): number | string {
  if (text.length <= 15 || !/^[\d.]+$/.test(text)) return value;
  const shortest = text.includes('.') ? text.replace(/\.?0{0,400}$/, '') : text;
  return `${value}` === shortest ? value : text;
}
