import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const CASES = join(ROOT, 'test/fixtures/cases');

/** Profile, input and expected output. */
export const CASE_FILES = [
  ['orders', 'order.edi', 'order.json'],
  ['purchase-orders', 'purchase-order.x12', 'purchase-order.xml'],
  ['calculator', 'calculation.xml', 'calculation.xml'],
];

export const readCase = (path: string) => readFileSync(join(CASES, path));

/** A folder with these files, removed after the test. */
export function scratch(files: Record<string, string | Buffer> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'creel-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

/** An interchange with one order for each quantity, a segment to a line. */
export function interchange(quantities: string[], { count = 4, types = [] as string[] } = {}) {
  const messages = quantities.map(
    (quantity, index) =>
      `UNH+${index + 1}+${types[index] ?? 'ORDERS'}:D:96A:UN'\nBGM+220+PO-${index + 1}'\nQTY+21:${quantity}'\nUNT+${count}+${index + 1}'\n`,
  );
  return `UNB+UNOC:3+SENDER+RECEIVER+260312:0915+42'\n${messages.join('')}UNZ+${quantities.length}+42'\n`;
}

export const QUANTITY_PROFILE = 'render: { json: { pretty: false } }\nmap:\n  quantity: =number(QTY.1.2)\n';
