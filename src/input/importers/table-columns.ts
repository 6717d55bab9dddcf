import type { Unit } from '../../model/time.js';
import { parseUnit } from '../written-time.js';

/** The headings of each column, in lower case and without punctuation. An earlier one is preferred. */
const HEADINGS = {
  name: 'name taskname task tasks thread threadname process label taskid id tid tasknumber taskno',
  wcet: 'wcet worstcaseexecutiontime c ci cmax costmax et executiontime exectime execution exec computationtime computation cost capacity runtime e',
  bcet: 'bcet bestcaseexecutiontime cmin costmin',
  period: 'period t ti periodicity cycletime',
  minInterarrival:
    'mininterarrival minimuminterarrival mininterarrivaltime minimuminterarrivaltime mit miat',
  deadline: 'deadline relativedeadline reldeadline d di dl',
  offset: 'offset phase o oi phi φ starttime releasetime release arrivaltime arrival',
  jitter: 'jitter releasejitter j ji',
  priority: 'priority prio pri',
  processor: 'processor pe cpu core coreid cpuid processorid resource ecu',
  type: 'type tasktype',
  blocking: 'blocking blockingtime b bi',
} as const;

export type Field = keyof typeof HEADINGS;

const FIELDS = Object.keys(HEADINGS) as Field[];
export const TIME_FIELDS = [
  'period',
  'minInterarrival',
  'deadline',
  'offset',
  'jitter',
  'wcet',
  'bcet',
] as const;

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly field: Field | undefined;
  /** Of two columns for one field, that of the lower rank is read. */
  readonly rank: number;
  unit: Unit | undefined;
  /** What the heading has in brackets, if that is neither a unit nor another name for the column. */
  readonly remark: string | undefined;
}

const MEANINGS = new Map(
  FIELDS.flatMap((field) =>
    HEADINGS[field].split(' ').map((heading, rank) => [heading, { field, rank }] as const),
  ),
);

/** The field that a word such as "C" or "phase" stands for. */
export function fieldNamed(word: string): Field | undefined {
  return MEANINGS.get(squeeze(word))?.field;
}

/** P is the period in some books and the priority in others. */
const LETTER_P = /^p_?i?$/i;
const HARMLESS_REMARK = /^(relative|(time)?units?|tu|p|pi|)$/;

export function columnsOf(headings: readonly string[]): Column[] {
  const columns = headings.map(columnOf);
  const has = (field: Field): boolean => columns.some((column) => column.field === field);
  const field = has('period') || has('minInterarrival') ? 'priority' : 'period';
  return columns.map((column) =>
    isLetterP(column) ? { ...column, field, rank: MEANINGS.size } : column,
  );
}

export function isLetterP({ heading }: Column): boolean {
  return LETTER_P.test(splitHeading(heading).words);
}

function columnOf(heading: string, index: number): Column {
  const { words, unit, brackets } = splitHeading(heading);
  const meaningOf = (text: string): { field: Field; rank: number } | undefined =>
    MEANINGS.get(squeeze(text)) ?? MEANINGS.get(squeeze(text).replace(/^task/, ''));
  // Only a word in brackets can name the column: (C) may as well be degrees.
  const named = brackets.filter((text) => text.length > 2).map(meaningOf);
  const { field, rank = 0 } = meaningOf(words) ?? named.find(Boolean) ?? {};
  const remark = brackets.find(
    (text) => meaningOf(text)?.field !== field && !HARMLESS_REMARK.test(squeeze(text)),
  );
  return { index, heading, field, rank, unit, remark };
}

/** Takes the unit from "WCET (ms)", "WCET [ms]", "wcet_ms", "WCET/ms", "WCET in ms" or "wcetMs". */
function splitHeading(heading: string): { words: string; unit?: Unit; brackets: string[] } {
  const brackets: string[] = [];
  let unit: Unit | undefined;
  const words = heading
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/[([]([^)\]]*)[)\]]/g, (_, inside: string) => {
      const found = unitIn(inside);
      if (found === undefined) brackets.push(inside.trim());
      unit ??= found;
      return ' ';
    })
    .trim();
  const [, before, suffix = ''] =
    /^(.+?)(?:[\s_]in)?[\s_/,.-]+([a-zµμ]+)$/i.exec(words) ?? /^(.+)([nuµμm]s)$/i.exec(words) ?? [];
  const last = parseUnit(suffix);
  if (last === undefined || MEANINGS.has(squeeze(words))) return { words, unit, brackets };
  return { words: before!, unit: last, brackets };
}

/** The unit that a cell or a pair of brackets holds, and nothing else. */
export function unitIn(text: string): Unit | undefined {
  return parseUnit(text.replace(/[()[\].]/g, '').replace(/^\s*in\s/i, ''));
}

function squeeze(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** How many columns of a task table a line names. One name could be a word of the title. */
export function headerScore(cells: readonly string[]): number {
  const fields = new Set(columnsOf(cells).map(({ field }) => field));
  fields.delete(undefined);
  const isData =
    cells.filter(isNumeric).length > 1 && !(fields.has('wcet') && fields.has('period'));
  return fields.size > 1 && !isData ? fields.size : 0;
}

export function isNumeric(cell: string): boolean {
  return /^[+-]?[.,]?\d[\d\s.,']{0,40}(e[+-]?\d+)?([nuµμm]?s)?$/i.test(cell);
}
