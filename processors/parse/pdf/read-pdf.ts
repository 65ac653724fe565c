import { setImmediate as nextTurn } from 'node:timers/promises';
import { bytesOf, type Content } from '../../../schemas/content.js';
import { type Fault, quote, Rejection } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { countOf } from '../text/position.js';
import { extract } from './extract.js';
import type { Extraction, FormField } from './extraction.js';
import { DEFAULT_LIMITS, type PdfLimits } from './limits.js';
import { pageLines } from './page-lines.js';
import { sniffPdf } from './sniff.js';

export interface PdfLine {
  /** Counted through all pages, without empty lines. */
  readonly number: number;
  readonly text: string;
  readonly page: number;
  readonly numberWithEmpty: number;
}

export interface PdfText {
  readonly pages: number;
  readonly lines: readonly PdfLine[];
  readonly fields: readonly FormField[];
  readonly warnings: readonly Fault[];
}

const ASK_AGAIN = 'Ask for the file again, and check that it is transferred as binary.';
const USE_OCR = 'Creel does not recognise text in pictures. Ask for a PDF with text, or run it through OCR first.';
const TAIL_BYTES = 65_536;

/** The lines and form fields of a PDF: what `creel parse` shows, and what rules work on. */
export async function readPdf(content: Content, limits: PdfLimits = {}): Promise<PdfText | Rejection> {
  const {
    maxSize = DEFAULT_LIMITS.maxSize,
    maxPages = DEFAULT_LIMITS.maxPages,
    timeout = DEFAULT_LIMITS.timeout,
  } = limits;
  if (content.size === 0) return new Rejection([EMPTY_DOCUMENT]);
  if (!sniffPdf(content.slice(0, 1024))) return Rejection.of('not-a-pdf', 'the document is not a PDF');
  if (content.size > maxSize) {
    const message = `the PDF has ${Math.ceil(content.size / 1e6)} MB, and the limit is ${maxSize / 1e6} MB`;
    return Rejection.of('too-large', message, {}, raise('maxSize'));
  }
  if (isCutOff(content)) return Rejection.of('truncated-pdf', 'the PDF is cut off', {}, ASK_AGAIN);

  const extraction = await extract(content, maxPages, timeout);
  switch (extraction.kind) {
    case 'read':
      return textOf(extraction, content);
    case 'damaged':
      return damaged(quote(extraction.reason));
    case 'encrypted':
      return Rejection.of('encrypted-pdf', 'the PDF is encrypted', {}, 'Ask for one that opens without a password.');
    case 'xfa':
      return Rejection.of(
        'unsupported-pdf',
        'the PDF is a dynamic XFA form',
        {},
        'Ask for its data as XML, or for a flattened PDF.',
      );
    case 'too-many-pages':
      return Rejection.of(
        'too-many-pages',
        `the PDF has ${extraction.pages} pages, and the limit is ${maxPages}`,
        {},
        raise('maxPages'),
      );
    case 'out-of-time':
      return Rejection.of('pdf-timeout', `the PDF was not read within ${timeout / 1000} s`, {}, raise('timeout'));
    case 'out-of-memory':
      return Rejection.of('too-large', 'the PDF unpacks to more than the memory that is allowed for one');
  }
}

function raise(option: keyof PdfLimits): string {
  return `If that is as meant, raise \`${option}\` on pdf.`;
}

function damaged(reason: string): Rejection {
  return Rejection.of('damaged-pdf', `the PDF is damaged: ${reason}`, {}, ASK_AGAIN);
}

/** Each saved revision ends in %%EOF. If the last one is incomplete, a reader would show the one before. */
function isCutOff(content: Content): boolean {
  const tail = content.slice(Math.max(0, content.size - TAIL_BYTES), content.size).toString('latin1');
  const end = tail.lastIndexOf('%%EOF');
  return end < 0 || /^\s*\d+ |\d obj\b|xref/.test(tail.slice(end + '%%EOF'.length));
}

/** pdf.js shows a page without the part of it that is gone. Packed objects cannot be seen from here. */
function lacksPageContent(content: Content): boolean {
  const file = bytesOf(content).toString('latin1');
  if (file.includes('/ObjStm')) return false;
  const present = new Set(Array.from(file.matchAll(/(?<!\d)(\d+)\s+\d+\s+obj/g), ([, id]) => id));
  return [...file.matchAll(/\/Contents[\s[]([\d\sR[]*)/g)].some(([, references = '']) =>
    [...references.matchAll(/(?<!\d)(\d+)\s+\d+\s+R/g)].some(([, id]) => !present.has(id)),
  );
}

async function textOf(
  { pages, fields, isReindexed }: Extraction & { kind: 'read' },
  content: Content,
): Promise<PdfText | Rejection> {
  if (isReindexed && lacksPageContent(content)) return damaged('the content of a page is missing');
  const lines: PdfLine[] = [];
  const blankPages: number[] = [];
  let numberWithEmpty = 0;
  for (const [index, pieces] of pages.entries()) {
    if (pieces.length === 0) blankPages.push(index + 1);
    for (const { text, emptyAbove } of pageLines(pieces)) {
      numberWithEmpty += emptyAbove + 1;
      lines.push({ number: lines.length + 1, text, page: index + 1, numberWithEmpty });
    }
    await nextTurn();
  }
  if (lines.length === 0 && fields.length === 0) {
    return Rejection.of('scanned-pdf', 'the PDF has no text: it is scanned, or blank', {}, USE_OCR);
  }
  const garbled = lines.find(({ text }) => text.includes('\uFFFD'));
  const message = 'a font of the PDF does not say which characters it draws';
  if (garbled && isMostlyGarbled(lines)) return Rejection.of('unreadable-text', message, {}, USE_OCR);

  const warnings: Fault[] = [];
  if (garbled) warnings.push({ code: 'unreadable-text', message, place: { line: garbled.number } });
  if (isReindexed)
    warnings.push({ code: 'repaired-pdf', message: 'the PDF’s index is wrong, and was rebuilt', place: {} });
  if (blankPages.length > 0 && lines.length > 0) {
    const listed = blankPages.slice(0, 10).join(', ') + (blankPages.length > 10 ? ', …' : '');
    warnings.push({ code: 'page-without-text', message: `scanned or blank pages have no text: ${listed}`, place: {} });
  }
  return { pages: pages.length, lines, fields, warnings };
}

/** Glyph numbers taken for characters are mostly letters, though the wrong ones. Only blanks and digits show it. */
function isMostlyGarbled(lines: readonly PdfLine[]): boolean {
  const all = lines.map(({ text }) => text).join('');
  return countOf('\uFFFD', all) > all.length / 10;
}
