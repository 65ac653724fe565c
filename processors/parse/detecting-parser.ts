import type { Partner } from '../../schemas/partner.js';
import type { Parser } from '../../schemas/processor.js';
import { createCsvParser } from './csv/csv-parser.js';
import { detectFormat } from './detect.js';
import { edifact } from './edi/edifact-dialect.js';
import { EdiParser } from './edi/parser.js';
import { tradacoms } from './edi/tradacoms-dialect.js';
import { x12 } from './edi/x12-dialect.js';
import { createIdocParser } from './idoc/idoc-parser.js';
import { createJsonParser } from './json/json-parser.js';
import { createPdfParser } from './pdf/pdf-parser.js';
import { rejectUnknownFormat } from './unknown-format.js';
import { createXmlParser } from './xml/xml-parser.js';

/** Reads each document in the format that it is detected to have, with that parser's default options. */
export function createDetectingParser(partners: readonly Partner[] = []): Parser {
  const byFormat = new Map<string | undefined, Parser>([
    ['edifact', new EdiParser(edifact, { partners })],
    ['x12', new EdiParser(x12, { partners })],
    ['tradacoms', new EdiParser(tradacoms, { partners })],
    ['idoc', createIdocParser({ partners })],
    ['xml', createXmlParser()],
    ['json', createJsonParser()],
    ['csv', createCsvParser()],
    ['pdf', createPdfParser()],
  ]);
  return {
    read: (content, notes, wants) =>
      byFormat.get(notes?.format ?? detectFormat(content))?.read(content, notes, wants) ?? [
        rejectUnknownFormat(content),
      ],
    rowLayout: (content) => byFormat.get(detectFormat(content))?.rowLayout?.(content),
    decode(json) {
      const parser = byFormat.get(formatOfRecord(json));
      if (!parser) throw new Error('this is not a record of a known format');
      return parser.decode(json);
    },
  };
}

/** Creel writes the format first. Another producer may not. */
function formatOfRecord(json: string): string {
  return /^\{"format":"(\w+)"/.exec(json)?.[1] ?? String((JSON.parse(json) as { format?: unknown } | null)?.format);
}
