import type { Parser } from '../../schemas/processor.js';
import type { Format } from '../../schemas/record.js';
import { createCsvParser } from './csv/csv-parser.js';
import { detectFormat } from './detect.js';
import { edifact } from './edi/edifact-dialect.js';
import { EdiParser } from './edi/parser.js';
import { x12 } from './edi/x12-dialect.js';
import { createJsonParser } from './json/json-parser.js';
import { rejectUnknownFormat } from './unknown-format.js';
import { createXmlParser } from './xml/xml-parser.js';

/** Reads each document in the format that it is detected to have, with that parser's default options. */
export function createDetectingParser(): Parser {
  const byFormat: Record<Format, Parser> = {
    edifact: new EdiParser(edifact, {}),
    x12: new EdiParser(x12, {}),
    xml: createXmlParser(),
    json: createJsonParser(),
    csv: createCsvParser(),
  };
  return {
    read(content) {
      const format = detectFormat(content);
      return format === undefined ? [rejectUnknownFormat(content)] : byFormat[format].read(content);
    },
    decode(json) {
      const format = formatOfRecord(json);
      if (!Object.hasOwn(byFormat, format)) throw new Error('this is not a record of a known format');
      return byFormat[format as Format].decode(json);
    },
  };
}

/** Creel writes the format first. Another producer may not. */
function formatOfRecord(json: string): string {
  return /^\{"format":"(\w+)"/.exec(json)?.[1] ?? String((JSON.parse(json) as { format?: unknown } | null)?.format);
}
