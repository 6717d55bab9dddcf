import type { Table } from '../../model/table.js';
import type { Timebase } from '../../model/time.js';
import type { Color } from '../svg.js';
import { percent, showCell } from '../text-table.js';

export type Content = Node | string;

/** Strings become text nodes, so users' names are never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, action: () => void, isEnabled = true): HTMLButtonElement {
  const made = element('button', '', label);
  made.addEventListener('click', action);
  made.disabled = !isEnabled;
  return made;
}

/** `svg` comes from a Drawing, which has escaped its text. */
export function picture(svg: string): HTMLElement {
  const made = element('div');
  made.innerHTML = svg;
  return made;
}

/** The columns at the positions in `texts` are set to the left, and the others to the right. */
export function table(
  titles: readonly string[],
  rows: readonly (readonly Content[])[],
  texts: readonly number[] = [0],
): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly Content[]): HTMLElement =>
    element(
      'tr',
      '',
      ...cells.map((cell, at) => element(tag, texts.includes(at) ? 'text' : '', cell)),
    );
  const made = element('table', '', row('th', titles));
  for (const cells of rows) made.append(row('td', cells));
  return element('div', 'scrolls', made);
}

export function plainTable({ columns, rows }: Table, timebase: Timebase): HTMLElement {
  return table(
    columns.map(({ title }) => title),
    rows.map((row) => columns.map((column) => showCell(row[column.key], column, timebase))),
    columns.flatMap(({ type }, at) => (type === 'text' ? at : [])),
  );
}

/** Two cells: a share in figures, and as a bar. */
export function shareCells(part: number, whole: number, color: Color): Content[] {
  const bar = element('div');
  bar.style.width = `${(100 * part) / whole}%`;
  bar.style.background = `var(--${color})`;
  return [percent(part, whole), element('div', 'meter', bar)];
}
