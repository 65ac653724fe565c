import { type Fault, Rejection } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { Tree } from '../../../schemas/tree.js';
import { readJson } from '../json/read-json.js';
import { writeJson } from '../json/write-json.js';
import { readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { type TreeDialect, TreeNode } from '../tree/tree-node.js';
import type { PdfLimits } from './limits.js';

export interface PdfOptions extends PdfLimits {
  readonly strict?: boolean;
}

const dialect: TreeDialect = { valueOf: () => undefined, keysOf: (members) => [...members.keys()] };

export function createPdfParser({ strict = false, ...limits }: PdfOptions = {}): Parser {
  return {
    async read(content) {
      const text = await (await import('./read-pdf.js')).readPdf(content, limits);
      if (text instanceof Rejection) return [text];
      const { warnings, ...data } = text;
      if (strict && warnings.length > 0) return [new Rejection(warnings)];
      return [[pdfRecord(readJson(JSON.stringify(data)), warnings)]];
    },
    decode(json) {
      const { data, warnings } = readDataRecord('pdf', json);
      return pdfRecord(data, warnings);
    },
  };
}

function pdfRecord(data: Tree, warnings: readonly Fault[]): ParsedRecord {
  return {
    format: 'pdf',
    envelope: undefined,
    warnings,
    root: () => new TreeNode(dialect, data),
    json: () => writeDataRecord('pdf', warnings, writeJson(data)),
  };
}
