import { decimalMarkOf, plainNumber, type DecimalMark } from '../../files/delimited.js';
import { UNIT_EXPONENTS, type Unit } from '../../model/time.js';
import { exactNumber, type Place } from '../places.js';
import { parseUnit } from '../written-time.js';
import { divide, withoutNoise } from './decimals.js';
import type { Importer } from './importer.js';
import type { Column } from './table-columns.js';
import type { Grid, Row } from './table-rows.js';

const NO_VALUE = /^(|[-–—]+|n\.?\/?a\.?|#n\/a|none|null|nan)$/i;
const WHOLE = /^\d{1,15}$/;
/** More decimals than this come from a random generator, and would leave no room below 2^53. */
const MOST_DECIMALS = 9;

export function hasValue(cell: string | undefined): cell is string {
  return cell !== undefined && !NO_VALUE.test(cell);
}

function split(cell: string): { number: string; unit: Unit | undefined } {
  const text = cell.normalize('NFKC').replace('−', '-');
  const [, number, suffix = ''] = /^(.{0,60}\d\.?) ?([a-zµμ]+)\.?$/i.exec(text) ?? [];
  const unit = parseUnit(suffix);
  return { number: unit === undefined ? text : number!, unit };
}

interface Sighting {
  readonly row: Row;
  readonly column: Column;
}

/** Reads the times of a table, once all its cells have shown their decimal mark and their units. */
export class TimeReader {
  readonly unit: Unit | undefined;
  private readonly mark: DecimalMark;
  private readonly marks = new Map<DecimalMark | 'either', Sighting>();
  /** The key is undefined for times that have no unit. */
  private readonly units = new Map<Unit | undefined, Sighting>();
  private hasRefusedDigits = false;

  constructor(
    private readonly importer: Importer,
    private readonly grid: Grid,
    rows: readonly Row[],
    columns: readonly Column[],
  ) {
    for (const column of columns) for (const row of rows) this.survey(row, column);
    this.mark = importer.choices.decimalMark ?? this.chooseMark();
    this.unit = this.chooseUnit();
  }

  /** A time as a scenario has it. What is no time stays as it is, for validation to report. */
  read(row: Row, column: Column): number | string | undefined {
    const cell = row.cells[column.index];
    if (!hasValue(cell)) {
      const message = `${cell} under ${column.heading} is taken as not given`;
      if (/\w/.test(cell ?? '')) this.importer.notice(this.placeOf({ row, column }), message);
      return undefined;
    }
    if (WHOLE.test(cell) && (column.unit ?? this.unit) === this.unit) return Number(cell);
    const { number, unit = column.unit ?? this.unit } = split(cell);
    const plain = plainNumber(number, this.mark);
    if (plain === undefined) return cell;
    const value = this.rounded(withoutNoise(plain), { row, column });
    return unit === this.unit ? value : `${value}${unit}`;
  }

  private rounded(number: string, at: Sighting): number | string {
    const { round } = this.importer.choices;
    if (round !== undefined) {
      const isDemand = at.column.field === 'wcet' || at.column.field === 'jitter';
      return divide(number, '1', round, isDemand ? 'up' : 'down').value;
    }
    const decimals = /\.(\d*[1-9])/.exec(number)?.[1]?.length ?? 0;
    if (
      decimals > MOST_DECIMALS &&
      !this.importer.override('resolution') &&
      !this.hasRefusedDigits
    ) {
      this.hasRefusedDigits = true;
      this.importer.error(
        this.placeOf(at),
        `${number} is finer than the resolution can be; pass --set import.round=3 to round all ` +
          'times to 3 decimals, on the safe side',
      );
    }
    return exactNumber(number);
  }

  private survey(row: Row, column: Column): void {
    const cell = row.cells[column.index];
    if (!hasValue(cell) || cell === '0') return;
    const { number, unit = column.unit } = WHOLE.test(cell) ? { number: '' } : split(cell);
    let mark = number === '' ? undefined : decimalMarkOf(number);
    // Semicolons come from the locales in which 1.250 is above a thousand.
    if (mark === 'either' && number.includes('.') && this.grid.delimiter !== ';') mark = undefined;
    if (mark !== undefined && !this.marks.has(mark)) this.marks.set(mark, { row, column });
    if (!this.units.has(unit)) this.units.set(unit, { row, column });
  }

  private chooseMark(): DecimalMark {
    const [point, comma, either] = (['point', 'comma', 'either'] as const).map((mark) =>
      this.marks.get(mark),
    );
    if (point !== undefined && comma !== undefined) {
      this.importer.fail(
        this.placeOf(comma),
        `${cellOf(comma)} has a decimal comma, but ${cellOf(point)} on line ${point.row.line} ` +
          'a decimal point; use one of them throughout',
      );
    }
    if (comma !== undefined) return 'comma';
    if (point !== undefined || either === undefined) return 'point';
    return this.importer.fail(
      this.placeOf(either),
      `${cellOf(either)} is ambiguous: its mark may group thousands or start a fraction; ` +
        'pass --set import.decimalMark=point or --set import.decimalMark=comma',
    );
  }

  private chooseUnit(): Unit | undefined {
    const chosen = parseUnit(`${this.importer.override('unit') ?? ''}`);
    const units = [...this.units.keys()].filter((unit) => unit !== undefined);
    const bare = this.units.get(undefined);
    if (chosen !== undefined || bare === undefined || units.length === 0) {
      return chosen ?? units.find((unit) => unit in UNIT_EXPONENTS) ?? units[0];
    }
    const message = `${cellOf(bare)} under ${bare.column.heading} has no unit`;
    if (units.length > 1) {
      this.importer.fail(
        this.placeOf(bare),
        `${message}, and others are in ${units.join(' and ')}; give it one, or pass --set unit=${units[0]}`,
      );
    }
    this.importer.notice(this.placeOf(bare), `${message}, so it is in ${units[0]} like the others`);
    return units[0];
  }

  private placeOf({ row, column }: Sighting): Place {
    return this.grid.placeOf(row, column.index);
  }
}

function cellOf({ row, column }: Sighting): string {
  return row.cells[column.index]!;
}
