import { isBlank, type Row } from './read-rows.js';

/** How many of a file's first rows its title, header and units are told by. */
export const HEADING_ROWS = 60;
const MOST_TITLE_ROWS = 40;

const UNIT =
  /^(?:[mkcµ]?[glm][23²³]?|t|lbs?|oz|pcs?|pieces?|stk|stück|ea|units?|%|[€$£¥]|eur|usd|gbp|chf|jpy|m?s|min|h|days?|°[cf]|k?wh?|v|hz|[kmg]b)\.?$/i;
const YEAR = /^(?:19|20)\d\d$/;
const UNIT_FILLER = /^(?:[-–=]+|\[[^\d\]]*\]|\([^\d)]*\))$/;

/** A number, amount, date or time in any spelling. */
export function isFigure(cell: string): boolean {
  return /\d/.test(cell) && /^[-+−(\d\s.,'’:/%€$£¥)]+$/.test(cell);
}

export function filledCells({ cells }: Row): string[] {
  return cells.filter((cell) => !isBlank(cell)).map((cell) => cell.trim());
}

/** The index of the header among a file's first rows: 0, unless all above another row are plainly a title. */
export function findHeader(rows: readonly Row[]): number {
  const widest = Math.max(...rows.map((row) => row.width));
  let best = { index: countComments(rows), names: 0 };
  for (const [index, row] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const filled = filledCells(row);
    const isBetter = index > 0 && filled.length > best.names;
    if (isBetter && mayBeHeader(row, rows.slice(index + 1)) && isUnderTitle(rows, index)) {
      best = { index, names: filled.length };
    }
    const isSparse = filled.length < widest && filled.length * 2 <= widest + 1;
    if (!isSparse && !/^#|:$/.test(filled[0] ?? '') && !filled.some(isFigure)) break;
  }
  return best.index;
}

/** The lines at the top that start with `#` and are one cell. */
export function countComments(rows: readonly Row[]): number {
  const first = rows.findIndex(({ width, cells }) => width > 1 || !cells[0]?.startsWith('#'));
  // Where there is one column, a leading "#" is as likely to be data.
  return (rows[first]?.width ?? 0) > 1 ? first : 0;
}

/** Whether no row above this one can be a row of its table, or that table's true header. */
export function isUnderTitle(rows: readonly Row[], index: number): boolean {
  const header = rows[index];
  if (header === undefined) return false;
  const above = rows.slice(0, index);
  const names = filledCells(header).length;
  const headsFigures = header.cells.some(
    (cell, column) => !isBlank(cell) && holdsFigures(rows.slice(index + 1), column),
  );
  const isSetApart = header.line > (above.at(-1)?.nextLine ?? 0);
  // One column of names such as `Doe, Jane` looks like two under a title.
  const isProse = header.text().includes(', ');

  return above.every((row) => {
    const filled = filledCells(row);
    const [first = ''] = filled;
    if (first.startsWith('#') && filled.length < names) return true;
    if (filled.length === 1 && (names > 2 || !isBlank(row.cells[0] ?? '')))
      return !isProse || isSetApart || headsFigures;
    if (isBlank(row.cells[0] ?? '')) return false;
    if (first.endsWith(':') && filled.length < names) return true;
    if (filled.length < names && filled.length * 2 <= names + 1) return isSetApart || headsFigures;
    return isSetApart && headsFigures && (first.endsWith(':') || filled.some(isFigure));
  });
}

/** Whether the row says what the figures below it are measured in, or only underlines the header. */
export function isUnitRow(row: Row, below: readonly Row[]): boolean {
  const cells = row.cells.map((cell) => cell.trim());
  if (cells.length > 1 && cells.every((cell) => /^(?:-{2,}|={2,})$/.test(cell))) return true;
  const isUnit = cells.map(
    (cell, column) => (UNIT.test(cell) || UNIT_FILLER.test(cell)) && holdsFigures(below, column),
  );
  return (
    isUnit.includes(true) && cells.every((cell, column) => isUnit[column] || cell === '' || UNIT_FILLER.test(cell))
  );
}

/** The figure that makes a header look like data or a title. A year is a usual name, unless a true header follows. */
export function figureInHeader(header: Row, [next, ...below]: readonly Row[]): string | undefined {
  const isAboveHeader =
    next !== undefined &&
    !next.cells.some((cell) => isBlank(cell) || /\d/.test(cell)) &&
    next.cells.some((_, column) => holdsFigures(below, column));
  return filledCells(header).find((name) => isFigure(name) && (isAboveHeader || !YEAR.test(name)));
}

function mayBeHeader(row: Row, below: readonly Row[]): boolean {
  const names = filledCells(row);
  if (names.length < 2 || names.some((name) => isFigure(name) && !YEAR.test(name))) return false;
  const wider = below.filter((other) => filledCells(other).length > names.length + 1 || other.width > row.width + 1);
  return !names.every(isFigure) && wider.length * 2 <= below.length;
}

function holdsFigures(rows: readonly Row[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column] ?? '').filter((cell) => !isBlank(cell));
  return cells.length > 0 && cells.every(isFigure);
}
