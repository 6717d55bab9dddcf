import type { Path } from '../../model/errors.js';
import { POLICIES } from '../../scheduling/policies/index.js';
import { foldCase, type FileText, type Place } from '../places.js';
import type { Source } from '../source.js';
import { Importer, listOf, type Fields, type Overrides } from './importer.js';
import { agreeingOrders } from './priority-order.js';
import { columnsOf, headerScore, isLetterP, isNumeric, unitIn } from './table-columns.js';
import { TIME_FIELDS, type Column, type Field } from './table-columns.js';
import { readGrid, type Grid, type Row } from './table-rows.js';
import { hasValue, TimeReader } from './table-times.js';

const MOST_FOOTER_ROWS = 10;

/** Reads a task table: a header that names the columns, and a row per task. */
export function importTable(text: FileText, overrides: Overrides): Source {
  return new TableImporter(text, overrides).read();
}

class TableImporter extends Importer {
  private readonly grid: Grid = readGrid(this);
  private readonly all = columnsOf(this.grid.header.cells);
  private readonly columns = new Map<Field, Column>();

  read(): Source {
    this.chooseColumns();
    const rows = this.onOneProcessor(this.grid.rows.filter((row, at) => this.isTask(row, at)));
    if (rows.length === 0) this.fail(this.placeOf(this.grid.header), 'the table has no tasks');
    this.checkOtherColumns(rows);
    const timeColumns = TIME_FIELDS.flatMap((field) => this.columns.get(field) ?? []);
    const times = new TimeReader(this, this.grid, rows, timeColumns);
    const tasks = rows.map((row, index) => this.taskOf(row, index, timeColumns, times));
    const document = { unit: times.unit, priorityOrder: this.priorityOrder(tasks, times), tasks };
    return this.finish(document, ([list, index, key]: Path) => {
      const row = list === 'tasks' && typeof index === 'number' ? rows[index] : undefined;
      return row === undefined ? { file: this.text.file } : this.placeOf(row, key as Field);
    });
  }

  private chooseColumns(): void {
    const at = ({ index }: Column): Place => this.grid.placeOf(this.grid.header, index);
    for (const column of this.all.toSorted((a, b) => a.rank - b.rank)) {
      const { field, heading, remark } = column;
      if (field === undefined) continue;
      const other = this.columns.get(field);
      if (other?.rank === column.rank) {
        this.error(
          at(column),
          `the columns "${other.heading}" and "${heading}" both give the ${field}; remove one`,
        );
      }
      if (other !== undefined) continue;
      this.columns.set(field, column);
      if (isLetterP(column))
        this.notice(at(column), `the column ${heading} is taken as the ${field}`);
      if (remark !== undefined && TIME_FIELDS.some((each) => each === field)) {
        this.error(at(column), `"${remark}" is not a unit; use ns, us, ms, s, cycles or ticks`);
      }
    }
    const hasPeriod = this.columns.has('period') || this.columns.has('minInterarrival');
    const missing = [this.columns.has('wcet') ? [] : 'wcet', hasPeriod ? [] : 'period'].flat();
    if (missing.length === 0) return;
    this.fail(
      this.placeOf(this.grid.header),
      `no column of ${listOf(this.grid.header.cells)} gives the ${missing.join(' or the ')}; ` +
        'rename one, or name them all in their order with --set import.columns=…',
    );
  }

  /** Sets aside the rows of units, rules, comments and totals. */
  private isTask(row: Row, position: number): boolean {
    const { cells } = row;
    if (cells.every((cell) => /^[-=:+ ]*$/.test(cell))) return false;
    if (position === 0 && cells.some(unitIn) && !cells.some(isNumeric)) {
      for (const column of this.all) column.unit ??= unitIn(cells[column.index] ?? '');
      return false;
    }
    const has = (field: Field): boolean => hasValue(this.cell(row, field));
    const hasPeriod = has('period') || has('minInterarrival');
    const isComment = /^(#(?!\d)|\/\/)/.test(cells[0]!);
    if (
      isComment ||
      !(hasPeriod || has('wcet') || has('deadline')) ||
      this.isTotal(row, position)
    ) {
      if (!isComment)
        this.notice(this.placeOf(row), 'notes and totals, such as this row, are not read');
      return false;
    }
    if (!/^\d/.test(this.cell(row, 'wcet') ?? '') && headerScore(cells) > 0) {
      this.fail(this.placeOf(row), 'a second header starts here; keep one task set to a file');
    }
    this.checkWidth(row);
    for (const field of [has('wcet') ? [] : 'wcet', hasPeriod ? [] : 'period'].flat() as Field[]) {
      this.error(
        this.placeOf(row, field),
        `this row has no ${field}; fill it in, or remove the row`,
      );
    }
    return true;
  }

  /** A task may be named "sum" too, so the row must also look like one. */
  private isTotal(row: Row, position: number): boolean {
    const { rows } = this.grid;
    if (position < rows.length - MOST_FOOTER_ROWS) return false;
    if (!/^((grand )?totals?|sum):?$/i.test(row.cells.find(Boolean)!)) return false;
    if (!hasValue(this.cell(row, 'period') ?? this.cell(row, 'minInterarrival'))) return true;
    const addsUp = (field: Field): boolean => {
      const valueOf = (each: Row): number =>
        parseFloat(this.cell(each, field)?.replace(',', '.') ?? '') || 0;
      const sum = rows.slice(0, position).reduce((total, each) => total + valueOf(each), 0);
      return Math.abs(sum - valueOf(row)) <= sum * 1e-9;
    };
    return position > 1 && addsUp('wcet') && addsUp('period');
  }

  /** A row of another length may have its values under the wrong headings. */
  private checkWidth(row: Row): void {
    const width = this.all.findLastIndex(({ heading }) => heading !== '') + 1;
    const length = row.cells.findLastIndex(Boolean) + 1;
    const isShort = this.grid.delimiter === ' ' && length < width;
    if (!isShort && length <= this.all.length) return;
    const hint = isShort
      ? 'write - in an empty cell'
      : 'quote a cell that holds the separator, such as "1,5"';
    this.error(
      this.placeOf(row),
      `this row has ${length} cells, but there are ${width} columns; ${hint}`,
    );
  }

  private onOneProcessor(rows: Row[]): Row[] {
    const column = this.columns.get('processor');
    if (column === undefined) {
      this.noticeUnused('processor');
      return rows;
    }
    const processorOf = (row: Row): string => row.cells[column.index] || 'none';
    const chosen = this.chooseProcessor(
      rows.map(processorOf),
      this.placeOf(this.grid.header, 'processor'),
      `, or rename the column if "${column.heading}" means something else`,
    );
    return rows.filter((row) => processorOf(row) === chosen);
  }

  private checkOtherColumns(rows: readonly Row[]): void {
    const isBlocked = (row: Row): boolean => /[1-9]/.test(this.cell(row, 'blocking') ?? '');
    const blocked = rows.find(isBlocked);
    if (blocked !== undefined) {
      this.unsupported(
        this.placeOf(blocked, 'blocking'),
        'blocking times, as blocking comes from the locks in a scenario',
      );
    }
    if (!rows.every((row) => /^(periodic|sporadic|)$/i.test(this.cell(row, 'type') ?? ''))) {
      this.columns.delete('type');
    }
    const unread = this.all.filter(
      (column) =>
        (column.field === undefined || this.columns.get(column.field) !== column) &&
        (column.heading !== '' || rows.some(({ cells }) => cells[column.index])),
    );
    if (unread.length === 0) return;
    const names = unread.map(({ heading, index }) => heading || `number ${index + 1}`);
    const place = this.grid.placeOf(this.grid.header, unread[0]!.index);
    this.notice(place, `these columns are not read: ${listOf(names)}`);
  }

  private taskOf(row: Row, index: number, columns: readonly Column[], times: TimeReader): Fields {
    const task: Fields = { name: this.cell(row, 'name') || `T${index + 1}` };
    const isSporadic = foldCase(this.cell(row, 'type') ?? '') === 'sporadic';
    for (const column of columns) {
      const time = times.read(row, column);
      if (time === undefined) continue;
      const isGap =
        isSporadic && column.field === 'period' && !hasValue(this.cell(row, 'minInterarrival'));
      task[isGap ? 'minInterarrival' : column.field!] = time;
    }
    const priority = this.cell(row, 'priority');
    if (hasValue(priority)) {
      task.priority = /^[+-]?\d+([.,]0{1,2})?$/.test(priority) ? parseInt(priority) : priority;
    }
    return task;
  }

  /** Tables count priorities either way, so the deadlines must show which. */
  private priorityOrder(tasks: readonly Fields[], { unit }: TimeReader): string | undefined {
    const word = (key: string): string => foldCase(`${this.override(key) ?? ''}`);
    const isUnused =
      POLICIES[word('scheduler.policy')]?.usesPriorities === false ||
      !['', 'explicit'].includes(word('scheduler.priorities'));
    if (word('priorityOrder') !== '') return undefined;
    const orders = agreeingOrders(tasks, unit ?? 'ticks');
    if (orders === undefined) return undefined;
    // A converted table may be run under fixed priorities later.
    if (isUnused) return orders.length === 1 ? orders[0] : undefined;
    const place = this.placeOf(this.grid.header, 'priority');
    if (orders.length === 1) {
      const urgent = orders[0] === 'smaller-first' ? 'smaller' : 'larger';
      this.notice(
        place,
        `a ${urgent} priority is taken as more urgent, as that agrees with the deadlines`,
      );
    } else {
      this.error(
        place,
        'the deadlines do not show whether a smaller or a larger priority is more urgent; pass ' +
          '--set priorityOrder=smaller-first or --set priorityOrder=larger-first',
      );
    }
    return orders[0];
  }

  private cell({ cells }: Row, field: Field): string | undefined {
    const column = this.columns.get(field);
    return column && cells[column.index];
  }

  private placeOf(row: Row, field?: Field): Place {
    return this.grid.placeOf(row, field && this.columns.get(field)?.index);
  }
}
