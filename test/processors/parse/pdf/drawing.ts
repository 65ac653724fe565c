import { createHash } from 'node:crypto';
import { degrees, PDFDocument, StandardFonts } from 'pdf-lib';

export type Drawn = readonly [text: string, x: number, y: number, angle?: number, size?: number];

/** Lines of 12 points from the top of a page. An empty one leaves a gap. */
export function column(...lines: string[]): Drawn[] {
  return lines.map((text, index) => [text, 50, 780 - 14 * index]);
}

export async function pdfOf(pages: Drawn[][], more?: (document: PDFDocument) => unknown) {
  const document = await PDFDocument.create({ updateMetadata: false });
  const font = await document.embedFont(StandardFonts.Courier);
  for (const texts of pages) {
    const page = document.addPage();
    for (const [text, x, y, angle = 0, size = 12] of texts)
      page.drawText(text, { x, y, size, font, rotate: degrees(angle) });
  }
  await more?.(document);
  return Buffer.from(await document.save());
}

export function stream(data: string, dictionary = '') {
  return `<<${dictionary}/Length ${data.length}>>\nstream\n${data}\nendstream`;
}

interface Extras {
  page?: string;
  font?: string;
  trailer?: string;
  objects?: string[];
}

/** One page, written out: its content is object 4, and further objects count from 5. */
export function rawPdf(content: string, { page = '', font = '', trailer = '', objects = [] }: Extras = {}) {
  const fonts = `/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier${font}>>>>`;
  const all = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<<${fonts}/XObject<</X 5 0 R>>>>/Contents 4 0 R${page}>>`,
    content,
    ...objects,
  ];
  let [body, index] = ['%PDF-1.4\n', `xref\n0 ${all.length + 1}\n0000000000 65535 f \n`];
  for (const [at, object] of all.entries()) {
    index += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${all.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + index + end, 'latin1');
}

const PADDING = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');

function rc4(key: Buffer, data: Buffer) {
  const state = Array.from({ length: 256 }, (_, index) => index);
  const swap = (i: number, j: number) => ([state[i], state[j]] = [state[j]!, state[i]!]);
  for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + state[i]! + key[i % key.length]!) & 255));
  let [i, j] = [0, 0];
  return Buffer.from(
    data.map((byte) => {
      swap((i = (i + 1) & 255), (j = (j + state[i]!) & 255));
      return byte ^ state[(state[i]! + state[j]!) & 255]!;
    }),
  );
}

/** With the standard's first scheme. An empty password leaves only the owner's. */
export function encryptedPdf(content: string, password: string) {
  const md5 = (...parts: Buffer[]) => createHash('md5').update(Buffer.concat(parts)).digest();
  const [owner, id] = [Buffer.alloc(32, 7), Buffer.from('id')];
  const padded = Buffer.concat([Buffer.from(password), PADDING], 32);
  const key = md5(padded, owner, Buffer.from('fcffffff', 'hex'), id).subarray(0, 5);
  const objectKey = md5(key, Buffer.from([4, 0, 0, 0, 0])).subarray(0, 10);
  return rawPdf(stream(rc4(objectKey, Buffer.from(content)).toString('latin1')), {
    objects: [`<</Filter/Standard/V 1/R 2/P -4/O<${owner.toString('hex')}>/U<${rc4(key, PADDING).toString('hex')}>>>`],
    trailer: '/Encrypt 5 0 R/ID[(id)(id)]',
  });
}
