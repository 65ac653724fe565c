import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Installation, type Node, setups } from '../support/installation.js';
import { numbered } from '../support/orders.js';
import { eventually } from '../support/wait.js';

const PROFILES = {
  'profiles/stock.yaml': `
sources:
  - inbox: { all: {}, fileName: 'stock-*.gz' }
  - http: { path: stock }
preparse:
  - unzip: {}
  - split: { rows: 2 }
key: ='stock'
map:
  items: { $each: =row, sku: =sku, count: =number(count) }
render: { json: { pretty: false } }
sinks:
  - file: { dir: stock }
`,
};

const stock = (skus: string[], counts = skus.map(() => '1')) =>
  gzipSync(['sku;count', ...skus.map((sku, index) => `${sku};${counts[index]}`), ''].join('\n'));
const skusOf = (block: { items: { sku: string }[] }) => block.items.map(({ sku }) => sku).join();

describe.each(setups().filter(({ backend }) => backend !== 'rdkafka'))(
  'the preparse stage on $backend, fused: $fuse',
  ({ backend, fuse }) => {
    let creel: Installation;
    let node: Node;
    beforeAll(async () => {
      creel = await Installation.create(backend, PROFILES, { fuse });
      const roles = fuse ? ['all'] : ['http,files,inspect,parse,map,render,deliver', 'preparse'];
      [node] = await Promise.all(roles.map((some) => creel.start('--roles', some)));
    });
    afterAll(() => creel.close());

    const blocksWith = (word: string, count: number) =>
      eventually(async () => {
        const found = [...(await creel.files('stock'))].filter(([, content]) => content.includes(word));
        expect(found).toHaveLength(count);
        return found.map(([name, content]) => [name.slice(36), skusOf(JSON.parse(content))]);
      });

    it('sends each part on by itself, in order', async () => {
      await creel.write('inbox/stock-a.csv.gz', stock(numbered('A', 5)));
      expect(await blocksWith('"A', 3)).toEqual([
        ['~1.1.json', 'A0,A1'],
        ['~2.1.json', 'A2,A3'],
        ['~3.1.json', 'A4'],
      ]);
      expect(await creel.records('preparsed')).toHaveLength(3);
      expect((await creel.records('mapped')).map(({ value }) => skusOf(JSON.parse(String(value))))).toEqual([
        'A0,A1',
        'A2,A3',
        'A4',
      ]);
    });

    it("keeps the archive that the partner sent, and names the part and the file's own line", async () => {
      const sent = stock(numbered('B', 5), ['1', '1', '1', 'many', '1']);
      await creel.write('inbox/stock-b.csv.gz', sent);
      await blocksWith('"B', 2);
      const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'stock-b.csv.gz');
      expect([letter.value, letter.headers['creel-part'], letter.faults[0].place.line]).toEqual([sent, '2', 5]);
    });

    it('books nothing of a cut-off archive', async () => {
      await creel.write('inbox/stock-c.csv.gz', stock(numbered('C', 5000)).subarray(0, -20));
      const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'stock-c.csv.gz');
      expect(letter.headers['creel-stage']).toBe('preparse');
      expect((await creel.records('preparsed')).filter(({ value }) => value.includes('C0'))).toEqual([]);
    });

    it('gives a caller all parts as one answer', async () => {
      const response = await node.post('stock', stock(numbered('D', 3)));
      expect((await response.json()).map(skusOf)).toEqual(['D0,D1', 'D2']);
    });
  },
);
