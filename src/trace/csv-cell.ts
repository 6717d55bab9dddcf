import { stringify } from 'csv-stringify/browser/esm/sync';

/** Text that a spreadsheet would run as a formula, after any apostrophes that guard it. */
const FORMULA = /^'*[=+\-@\t\r]/;

/** Text as one CSV cell. An apostrophe keeps a would-be formula text; `cellText` takes it off. */
export function textCell(text: string): string {
  if (/^\w[\w .:/-]*(?<! )$/.test(text) || text === '') return text;
  return stringify([[FORMULA.test(text) ? `'${text}` : text]], {
    eof: false,
    quoted_match: /[\r;\t]|^\s|\s$/,
  });
}

/** The text of a parsed cell that `textCell` wrote. */
export function cellText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
