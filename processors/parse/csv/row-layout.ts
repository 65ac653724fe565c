import type { Content } from '../../../schemas/content.js';
import type { Fault, Rejection } from '../../../schemas/fault.js';
import type { BlockFrame, RowChoice, RowLayout } from '../../../schemas/rows.js';
import type { LayoutCsvOptions } from '../layout/csv-layout-parser.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../unknown-format.js';
import { type Block, BlockBuilder } from './block-builder.js';
import type { CsvOptions } from './csv-parser.js';
import { type Row, RowReader } from './read-rows.js';
import { TableReader } from './table-reader.js';

const CHECKED_ROWS = 1000;

export function errorsOf({ errors, warnings }: Block, { strict }: CsvOptions): Fault[] {
  return strict ? [...errors, ...warnings] : errors;
}

/** A table's data rows for `split`, which is rejected for just what the whole file would be. */
export function tableLayout(content: Content, options: CsvOptions): RowLayout {
  return {
    *check(choice) {
      const warnings: Fault[] = [];
      const table = new TableReader(options, (warning) => warnings.push(warning), { ...choice, isSkimming: true });
      const builder = new BlockBuilder(table, CHECKED_ROWS, true, (warning) => warnings.push(warning));
      const faultsOf = (blocks: Block[]): Fault[] =>
        options.rows === undefined ? blocks.flatMap((block) => errorsOf(block, options)).slice(0, 10) : [];
      for (const rows of table.read(content)) {
        const faults = faultsOf(builder.add(rows));
        if (faults.length > 0) return faults;
        yield rows;
      }
      const faults = [...faultsOf(builder.end()), ...(options.strict ? warnings : [])];
      if (faults.length > 0) return faults;
      const { head, dialect } = table;
      const csv = { dialect, hasHeader: head !== '' };
      return { head, newline: dialect.newline, notes: { format: 'csv', csv }, warnings };
    },
    rows: (choice) => new TableReader(options, () => undefined, { ...choice, isSkimming: true }).read(content),
  };
}

/** Every row for `split`, where it is a layout's match codes that tell what each is. */
export function plainLayout(content: Content, options: LayoutCsvOptions): RowLayout | Rejection {
  const hasHeader = options.fields !== undefined && options.header !== false;
  const types = Object.values(options.records ?? {});
  const isGrouped = types.some(({ records, once, required, trailer }) => records || once || required || trailer);
  function* read({ header, keeps }: RowChoice): Generator<Row[], BlockFrame> {
    const warnings: Fault[] = [];
    const reader = new RowReader(options, (warning) => warnings.push(warning), { isSkimming: true });
    let head: string | undefined;
    for (const rows of reader.read(content)) {
      if (hasHeader && header === undefined) head ??= rows.shift()?.text();
      yield keeps ? rows.filter(keeps) : rows;
    }
    const { dialect } = reader;
    head ??= header ?? '';
    if (head !== '' && !head.endsWith(dialect.newline)) head += dialect.newline;
    return { head, newline: dialect.newline, notes: { format: 'csv', csv: { dialect, hasHeader } }, warnings };
  }
  return rejectForeignFormat(content.slice(0, SIGNATURE_BYTES)) ?? { isGrouped, check: read, rows: read };
}
