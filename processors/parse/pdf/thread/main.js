// This folder is JavaScript, so that the thread starts from the source as it does from the build.
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { checkNestedStreams } from './checked-inflate.js';
import { complaints, loadPdfjs } from './load-pdfjs.js';

/** @import { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist' */
/** @import { Extraction, FormField, Job, Piece } from '../extraction.js' */
/**
 * @typedef {object} Annotation
 * @property {string} [fieldType]
 * @property {string} [fieldName]
 * @property {string | string[] | null} [fieldValue]
 * @property {boolean} [pushButton]
 */

/** The warnings after which text may be missing or wrong. */
const LOSES_TEXT =
  /Invalid stream|Unterminated|getHexString|Unknown command|Skipping command|ignoring (sub-stream|XObject|ToUnicode)|^Warning: (Font ".*" is not available|loadFont -|getTextContent -|_parsedAnnotations)|invalid \/Pages tree|invalid first page/;

const pdfjs = await loadPdfjs();
const folder = (/** @type {string} */ name) =>
  `${fileURLToPath(new URL(name, import.meta.resolve('pdfjs-dist/package.json')))}/`;

// pdf.js leaves some promises of a damaged file unattended. The one that is awaited fails too.
process.on('unhandledRejection', (reason) => complaints.push(String(reason)));
parentPort?.on('message', (/** @type {Job} */ job) => {
  void extract(job).then((extraction) => parentPort?.postMessage(extraction));
});

/**
 * @param {Job} job
 * @returns {Promise<Extraction>}
 */
async function extract({ bytes, maxPages }) {
  complaints.length = 0;
  let task;
  try {
    const file = Buffer.from(bytes.buffer);
    if (!file.includes('/Encrypt')) checkNestedStreams(file);
    task = pdfjs.getDocument({
      data: bytes,
      cMapUrl: folder('cmaps'),
      standardFontDataUrl: folder('standard_fonts'),
      isEvalSupported: false,
      useWorkerFetch: false,
      useWasm: false,
      useSystemFonts: false,
      disableFontFace: true,
      stopAtErrors: true,
    });
    return await readDocument(await task.promise, maxPages);
  } catch (error) {
    const { name, message, code } = /** @type {NodeJS.ErrnoException} */ (error);
    if (name === 'PasswordException' || /encryption/i.test(message)) return { kind: 'encrypted' };
    return code === 'ERR_BUFFER_TOO_LARGE' ? { kind: 'out-of-memory' } : { kind: 'damaged', reason: message };
  } finally {
    await task?.destroy();
  }
}

/**
 * @param {PDFDocumentProxy} document
 * @param {number} maxPages
 * @returns {Promise<Extraction>}
 */
async function readDocument(document, maxPages) {
  if (document.numPages > maxPages) return { kind: 'too-many-pages', pages: document.numPages };
  const info = /** @type {Record<string, unknown>} */ ((await document.getMetadata()).info);
  if (info.IsXFAPresent && !info.IsAcroFormPresent && document.numPages === 1) return { kind: 'xfa' };

  const pages = [];
  /** @type {Map<string, FormField[]>} */
  const fields = new Map();
  let isReindexed = false;
  for (let number = 1; number <= document.numPages; number++) {
    const page = await document.getPage(number);
    pages.push(await piecesOf(page));
    for (const annotation of /** @type {Annotation[]} */ (await page.getAnnotations({ intent: 'any' }))) {
      const { fieldType, fieldName: name, fieldValue, pushButton } = annotation;
      if (!name || !fieldType || fieldType === 'Sig' || pushButton || fields.has(name)) continue;
      const values = [fieldValue ?? []].flat();
      if (values.length === 0) values.push(fieldType === 'Btn' ? 'Off' : '');
      fields.set(
        name,
        values.map((value) => ({ name, value })),
      );
    }
    page.cleanup();
    for (const complaint of complaints.splice(0)) {
      if (complaint instanceof Error) throw complaint;
      if (LOSES_TEXT.test(complaint)) throw new Error(complaint.replace('Warning: ', ''));
      isReindexed ||= complaint.includes('Indexing all PDF objects');
    }
  }
  return { kind: 'read', pages, fields: [...fields.values()].flat(), isReindexed };
}

/**
 * @param {PDFPageProxy} page
 * @returns {Promise<Piece[]>}
 */
async function piecesOf(page) {
  // Its own normalising also turns µ into Greek, and reverses Arabic ligatures.
  const { items } = await page.getTextContent({ disableNormalization: true });
  return items.flatMap((item) => {
    if (!('str' in item) || item.str.trim() === '') return [];
    const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = item.transform.map(Number);
    const isVertical = item.dir === 'ttb';
    const angle = (Math.atan2(b, a) * 180) / Math.PI - (isVertical ? 90 : 0);
    return { text: item.str, x, y, angle, length: isVertical ? item.height : item.width, size: Math.hypot(c, d) };
  });
}
