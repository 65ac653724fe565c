import type { Content } from '../../../schemas/content.js';
import { FaultError, quote } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { readRows, type Syntax } from '../csv/read-rows.js';
import type { NumberedLine } from '../lines/read-lines.js';
import type { Warn } from '../text/decode.js';
import { type FieldOptions, spansOf } from './field-options.js';
import { compileCellFields } from './fields.js';
import { createLayoutParser } from './layout-parser.js';
import type { LayoutOptions } from './options.js';

type Cells = readonly string[];

export interface LayoutCsvOptions extends LayoutOptions, Syntax {
  /** With `fields`, whether a header comes first. With `records`, a header is a type of line like any other. */
  readonly header?: unknown;
}

/** For options that have `records` or `fields`. */
export function createLayoutCsvParser(options: LayoutCsvOptions): Parser {
  return createLayoutParser<Cells>(options, {
    format: 'csv',
    plainTest: 'equals',
    textFor:
      ({ column = 1 }) =>
      (cells) =>
        cells[column - 1]?.trim() ?? '',
    compileFields: (fields) => compileCellFields(fields, options),
    show: (cells) => cells.join(', '),
    widthOf: ({ length }) => length,
    sizeOf: (cells) => cells.reduce((size, { length }) => size + length, 0),
    lines: (content, notes, warn) => numberedRows(content, notes, options, warn),
  });
}

function* numberedRows(
  content: Content,
  notes: BlockNotes | undefined,
  options: LayoutCsvOptions,
  warn: Warn,
): Generator<NumberedLine<Cells>[]> {
  let headed = (notes?.csv?.hasHeader ?? options.header !== false) ? options.fields : undefined;
  for (const rows of readRows(content, options, warn, { notes })) {
    const lines = rows.map(({ cells, line, isEnded }) => ({ content: cells, line, isEnded }));
    const [first] = lines;
    if (headed !== undefined && first !== undefined) {
      checkHeader(first, headed);
      headed = undefined;
      lines.shift();
    }
    yield lines;
  }
}

/** Fields go by position, so a header shows columns that have moved, and a row that is no header must not be lost. */
function checkHeader({ content: titles, line }: NumberedLine<Cells>, fields: readonly FieldOptions[]): void {
  const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const names = titles.map(bare);
  const refuse = (message: string, hint: string): never => {
    throw new FaultError({ code: 'unexpected-header', message, place: { line }, hint });
  };
  let hasKnownTitle = false;
  for (const { field, from } of spansOf(fields)) {
    const name = bare(field.name ?? '');
    if (name === '' || !names.includes(name)) continue;
    hasKnownTitle = true;
    if (names[from] === name) continue;
    const message = `${field.name} is column ${from + 1} of the layout, but ${names.indexOf(name) + 1} of the header`;
    refuse(message, 'Put the fields in the file’s order, or give each its `column`.');
  }
  const number = hasKnownTitle ? undefined : titles.find((title) => /^[\s+-]*\d[\d\s.,:/-]*$/.test(title));
  if (number !== undefined) {
    refuse(`the first row has ${quote(number)}, so it seems to be no header`, 'If it is data, set `header: false`.');
  }
}
