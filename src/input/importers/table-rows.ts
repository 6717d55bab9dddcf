import { CsvError, parse } from 'csv-parse/sync';
import { findHeader, splitLine, tolerantOptions, type Header } from '../../files/delimited.js';
import { LIMITS, TOO_MANY_TASKS } from '../limits.js';
import type { Place } from '../places.js';
import type { Importer } from './importer.js';
import { headerScore, isNumeric } from './table-columns.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Grid {
  readonly delimiter: Header['delimiter'];
  /** Its cells are those of `import.columns`, if the user gives them. */
  readonly header: Row;
  readonly rows: readonly Row[];
  placeOf(row: Row, column?: number): Place;
}

/** Cuts a table into its header and its rows. */
export function readGrid(importer: Importer): Grid {
  const { text, choices } = importer;
  const given = typeof choices.columns === 'string' ? choices.columns.split(',') : choices.columns;
  const found = findHeader(text.text, headerScore);
  const start = found ?? findHeader(text.text, (cells) => Number(numbersIn(cells) > 1));
  if (start === undefined || (found ?? given) === undefined) refuseHeaderless(importer, start);
  const { delimiter } = start;
  const rows = parseRows(importer, start);
  const own = found === undefined ? undefined : rows.shift();
  const header = {
    line: start.line,
    cells: given?.map((cell) => cell.trim()) ?? own?.cells ?? [],
  };
  const skipped = text.text.slice(0, start.offset).split('\n');
  const numbered = skipped.findIndex((line) => numbersIn(splitLine(line, delimiter)) > 1);
  if (numbered >= 0) {
    importer.notice(text.place(numbered + 1), `the lines above line ${start.line} are not read`);
  }
  const placeOf: Grid['placeOf'] = (row, column = 0) => {
    if (row === header && given !== undefined) return { file: '--set import.columns' };
    const place = text.place(row.line);
    return { ...place, column: startOfCell(place.excerpt!, delimiter, column) + 1 };
  };
  return { delimiter, header, rows, placeOf };
}

function numbersIn(cells: readonly string[]): number {
  return cells.filter(isNumeric).length;
}

function refuseHeaderless(importer: Importer, start: Header | undefined): never {
  const { text } = importer;
  if (/^\W*time\W+event\W+task\W+job\b/i.test(text.text)) {
    importer.fail(
      { file: text.file },
      'this is a trace, not a scenario; "rtosim export", "explain" and "diff" read traces',
    );
  }
  if (start === undefined) {
    importer.fail(
      { file: text.file },
      'this is not a scenario (it has no "tasks:"), a task table (no header such as ' +
        '"name,wcet,period") or a file of SimSo or Cheddar',
    );
  }
  const examples = ['name', 'offset', 'wcet', 'deadline', 'period'];
  const example = examples.slice(-start.cells.length).join(',');
  importer.fail(
    text.place(start.line),
    'the table has no header with known names, so its columns are ambiguous; add one, or name ' +
      `them in their order, such as --set import.columns=${example}`,
  );
}

const UNIT_AFTER_BLANK = /[ \t]+(?=[([]|[nuµμm]s\b)/g;

function parseRows(importer: Importer, { delimiter, line, offset }: Header): Row[] {
  let body = importer.text.text.slice(offset).replace(/[^\S\t\n]/g, ' ');
  if (delimiter === ' ') {
    body = body
      .replace(/[ \t]+/g, ' ')
      .replace(/^ | $/gm, '')
      .replace(UNIT_AFTER_BLANK, '');
  }
  const rows: Row[] = [];
  const keep = (cells: string[], { lines }: { lines: number }): null => {
    if (
      rows.push({ line: line + lines - 1, cells: cells.map((cell) => cell.trim()) }) > MOST_ROWS
    ) {
      importer.fail(importer.text.place(line + lines - 1), TOO_MANY_TASKS);
    }
    return null;
  };
  try {
    // Trimming by the parser would swallow the empty cells between tabs.
    const trim = delimiter !== '\t' && delimiter !== ' ';
    parse(body, { ...tolerantOptions(delimiter), trim, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const place = importer.text.place((rows.at(-1)?.line ?? line - 1) + 1);
    importer.fail(
      place,
      'a quote is not closed, or text follows it; write a quote in a cell as ""',
    );
  }
  return rows;
}

/** The tasks, with room for a header and some notes. */
const MOST_ROWS = LIMITS.tasks + 100;

function startOfCell(line: string, delimiter: Header['delimiter'], column: number): number {
  const separators =
    delimiter === ' ' ? /"[^"]*"|(?<=\S)(\s+)/g : RegExp(`"[^"]*"|([${delimiter}] *)`, 'g');
  let left = column;
  if (left === 0) return 0;
  for (const { 1: separator, index } of line.matchAll(separators)) {
    if (separator !== undefined && --left === 0) return index + separator.length;
  }
  return line.length;
}
