import { readdir } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { foreignConsume, foreignProduce } from '../support/foreign-client.js';
import { Installation, type Node, caseFile, setups } from '../support/installation.js';
import { interchange, numbered, order } from '../support/orders.js';
import { eventually } from '../support/wait.js';

const PROFILES = {
  'profiles/invoices.yaml': `
sources:
  - inbox: { edifact: { type: INVOIC } }
  - file: { dir: invoices-in, settle: 200ms }
together: true
map: { invoice: =BGM.2, quantity: =number(QTY.1.2) }
render: { json: { pretty: false } }
sinks:
  - file: { dir: invoices }
`,
  'profiles/feed.yaml': `
sources:
  - topic: { name: PREFIX.feed }
key: =customer
map: { $if: =step != 'skip', customer: =customer, step: =step }
render: { json: { pretty: false } }
sinks:
  - topic: { name: PREFIX.feed-out }
`,
  'profiles/echo.yaml': `
sources:
  - http: { path: v1/echo, maxSize: 3MB }
map: { $if: =exists(text), text: =text }
render: { json: { pretty: false } }
sinks:
  - reply: { status: 201, contentType: application/vnd.echo+json }
`,
};

describe.each(setups())('creel serve on $backend, fused: $fuse', ({ backend, fuse }) => {
  let creel: Installation;
  let node: Node;
  beforeAll(async () => {
    creel = await Installation.create(backend, PROFILES, { fuse });
    node = await creel.start('--workers', fuse ? '1' : '2');
  });
  afterAll(() => creel.close());

  const outputsWith = async (word: string, folder = 'out') =>
    [...(await creel.files(folder))].filter(([, content]) => content.includes(word));
  const expectOutputs = (word: string, count: number, folder?: string) =>
    eventually(async () => {
      const outputs = await outputsWith(word, folder);
      expect(outputs).toHaveLength(count);
      return outputs;
    });

  describe('the reference cases', () => {
    const edi = [
      ['orders', 'order.edi', 'order.json', 'application/json'],
      ['purchase-orders', 'purchase-order.x12', 'purchase-order.xml', 'application/xml'],
    ];

    it.each(edi)('%s: by HTTP, by inbox folder and by topic', async (path, inputName, expectedName, type) => {
      const input = await caseFile(`input/${inputName}`);
      const expected = (await caseFile(`expected/${expectedName}`)).toString();

      const response = await node.post(path, input, { 'content-type': 'application/edifact' });
      expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
        200,
        type,
        expected,
      ]);
      const written = `${response.headers.get('creel-id')}.${expectedName.split('.')[1]}`;
      expect(await outputsWith(expected)).toEqual([[written, expected]]);

      await creel.write(`inbox/${inputName}`, input);
      await expectOutputs(expected, 2);
      expect(await readdir(join(creel.dir, 'inbox'))).not.toContain(inputName);

      if (backend === 'embedded') await creel.produce('inbound', [input]);
      else await foreignProduce(creel.topic('inbound'), input);
      await expectOutputs(expected, 3);
    });

    it('answers a bare HTTP exchange', async () => {
      const body = (await caseFile('input/calculation.xml')).toString();
      const socket = connect(Number(new URL(node.url).port), '127.0.0.1');
      socket.write(
        'POST /dw/Request/xml_calc HTTP/1.1\r\nContent-Type: application/xml\r\nHost: localhost:10443\r\n' +
          `Connection: close\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
      );
      const [head, answer] = (await text(socket)).split('\r\n\r\n');
      expect(head!.split('\r\n')).toEqual(expect.arrayContaining(['HTTP/1.1 200 OK', 'Content-Type: application/xml']));
      expect(answer).toBe((await caseFile('expected/calculation.xml')).toString());
    });

    it('leaves plain JSON on parsed and mapped', async () => {
      const values = async (topic: string) =>
        backend === 'embedded'
          ? (await creel.records(topic)).map(({ value }) => value.toString())
          : foreignConsume(creel.topic(topic), 4);
      const parsed = (await values('parsed')).map((value) => JSON.parse(value));
      expect(parsed.find(({ format }) => format === 'edifact')).toMatchObject({
        type: 'ORDERS',
        sender: '4012345000009',
        segments: expect.arrayContaining([['BGM', '220', 'PO-00417', '9']]),
      });
      expect(await values('mapped')).toContain((await caseFile('expected/order.json')).toString().trim());
    });
  });

  it('carries id, profile, key and trace context through the topics', async () => {
    const traceparent = `00-${'ab'.repeat(16)}-${'cd'.repeat(8)}-01`;
    const headers = { traceparent, 'creel-id': '../not-trusted' };
    await creel.produce('inbound', [interchange([order('TRACED')], 'ACME')], { headers, partition: 2 });
    const [[name]] = await expectOutputs('TRACED', 1);
    expect(name).toMatch(/^[\da-f]{16}-2-\d+\.1\.json$/);
    for (const topic of ['parsed', 'mapped', 'rendered']) {
      const record = (await creel.records(topic)).find(({ value }) => value.includes('TRACED'))!;
      expect(record.key?.toString()).toBe('ACME');
      expect(record.headers).toMatchObject({ 'creel-id': name.slice(0, -5), 'creel-profile': 'orders', traceparent });
    }
  });

  it('reads a named topic into a topic sink, with each key in order', async () => {
    const steps = [...numbered('', 300), 'skip'];
    const customers = ['a', 'b', 'c', 'd', 'e'];
    await creel.produce(
      'feed',
      steps.flatMap((step) => customers.map((customer) => JSON.stringify({ customer, step }))),
    );
    const records = await eventually(async () => {
      const found = await creel.records('feed-out');
      expect(found).toHaveLength(1500);
      return found;
    });
    expect(new Set(records.map(({ headers }) => headers['creel-id'])).size).toBe(1500);
    for (const customer of customers) {
      const own = records.filter(({ key }) => key?.toString() === customer);
      expect(new Set(own.map(({ partition }) => partition)).size).toBe(1);
      expect(own.map(({ value }) => JSON.parse(value.toString()).step)).toEqual(steps.slice(0, -1));
    }
  });

  it('gives each message of a mixed interchange its own profile, and keeps the one that has none', async () => {
    const types = ['ORDERS', 'INVOIC', 'DESADV', 'INVOIC', 'ORDERS'];
    const mixed = interchange(types.map((type, index) => order(`MIXED-${index + 1}`, { type })));
    await creel.write('inbox/mixed.edi', mixed);
    const orders = await expectOutputs('MIXED', 2);
    expect(orders.map(([, content]) => JSON.parse(content).number).sort()).toEqual(['MIXED-1', 'MIXED-5']);
    const [[, invoices]] = await expectOutputs('MIXED', 1, 'invoices');
    expect(JSON.parse(invoices).map(({ invoice }) => invoice)).toEqual(['MIXED-2', 'MIXED-4']);
    const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'mixed.edi');
    expect([letter.faults[0].code, letter.headers['creel-only'], String(letter.bytes)]).toEqual([
      'no-profile',
      '3',
      mixed,
    ]);
  });

  it('routes thousands of alternating messages', async () => {
    const messages = numbered('TURN-', 6000).map((number, index) =>
      order(number, { type: index % 2 ? 'INVOIC' : 'DESADV' }),
    );
    await creel.write('inbox/turns.edi', interchange(messages));
    const [[, invoices]] = await expectOutputs('TURN-', 1, 'invoices');
    expect(JSON.parse(invoices).map(({ invoice }) => invoice)).toEqual(
      numbered('TURN-', 6000).filter((_, index) => index % 2),
    );
  });

  it('carries documents, records and answers that are larger than a Kafka record', async () => {
    const big = (number: string, quantity: string) => order(number, { quantity, note: 'x'.repeat(950_000) });
    const document = interchange([big('BIG-1', '1'), big('BIG-2', 'many'), big('BIG-3', '3')]);
    await creel.write('inbox/big.edi', document);
    await expectOutputs('BIG-', 2);
    const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'big.edi');
    expect(letter.bytes.equals(Buffer.from(document))).toBe(true);

    const body = JSON.stringify({ text: 'ü'.repeat(1_000_000) });
    expect((await (await node.post('v1/echo', body)).text()) === `${body}\n`).toBe(true);
  });

  describe('a caller', () => {
    it('gets several records as one array', async () => {
      const response = await node.post('orders', interchange([order('PAIR-1'), order('PAIR-2')]));
      expect((await response.json()).map(({ number }) => number)).toEqual(['PAIR-1', 'PAIR-2']);
      expect(await outputsWith('PAIR-')).toHaveLength(1);
    });

    it("gets the reply sink's status and type, and a 204 if the mapping leaves all out", async () => {
      const echoed = await node.post('v1/echo', '{"text":"hello"}');
      expect([echoed.status, echoed.headers.get('content-type')]).toEqual([201, 'application/vnd.echo+json']);
      expect((await node.post('v1/echo', '{}')).status).toBe(204);
    });

    it.each([
      ['a cut-off interchange', 'orders', interchange([order('REFUSED'), order('REFUSED')]).slice(0, -12), {}],
      ['malformed XML', 'xml_calc', '<Calculate>\n<OP1>1</OP2>\n</Calculate>', { line: 2 }],
      [
        'one value that is no number',
        'orders',
        interchange([order('REFUSED'), order('REFUSED', { quantity: '12x' })]),
        { record: 2, segment: 4, tag: 'QTY', element: '1.2', field: 'lines[1].quantity' },
      ],
    ])('gets a 422 for %s, and nothing is booked', async (_what, path, body, place) => {
      const response = await node.post(path, body);
      const { id, faults } = await response.json();
      expect([response.status, faults[0].place]).toMatchObject([422, place]);
      expect(String((await creel.deadLetter((headers) => headers['creel-id'] === id)).bytes)).toBe(body);
      expect((await node.post('orders', interchange([order('NEXT')]))).status).toBe(200);
      expect(await outputsWith('REFUSED')).toEqual([]);
    });
  });

  describe('a dead letter', () => {
    it('has the original bytes and the place, while the other messages go on', async () => {
      const document = Buffer.from(
        interchange([order('PART-1'), order('PART-2', { quantity: '12x', note: 'Müsli' }), order('PART-3')]),
        'latin1',
      );
      await creel.write('inbox/part.edi', document);
      await expectOutputs('PART-', 2);
      const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'part.edi');
      expect(letter.value).toEqual(document);
      expect(letter.headers).toMatchObject({ 'creel-stage': 'map', 'creel-only': '2', 'creel-bytes': 'original' });
      expect(letter.faults).toMatchObject([
        { place: { file: 'part.edi', profile: 'orders', record: 2, segment: 5, tag: 'QTY', element: '1.2' } },
      ]);
    });

    it.each([
      ['inbound', 'unknown', 'Dear Sir or Madam', {}, 'no-profile'],
      ['inbound', 'empty', '', {}, 'no-profile'],
      ['inbound', 'later', 'x', { 'creel-version': '2' }, 'unknown-version'],
      ['inbound', 'gone', '', { 'creel-version': '1', 'creel-payload': 'f'.repeat(64) }, 'payload-missing'],
      ['inspected', 'renamed', 'x', { 'creel-id': 'a', 'creel-profile': 'former' }, 'unknown-profile'],
      ['parsed', 'damaged', '{', { 'creel-id': 'b.1', 'creel-profile': 'orders' }, 'internal'],
    ])('is made of a record on %s that is %s', async (topic, file, value, headers, code) => {
      await creel.produce(topic, [value], { headers: { ...headers, 'creel-file': file } });
      const letter = await creel.deadLetter((found) => found['creel-file'] === file);
      expect([letter.faults[0].code, letter.value.toString()]).toEqual([code, value]);
    });

    it('is made of a record whose id would leave the output folder', async () => {
      await creel.produce('rendered', ['text'], { headers: { 'creel-id': '../escaped', 'creel-profile': 'orders' } });
      expect((await creel.deadLetter((headers) => headers['creel-stage'] === 'deliver')).faults[0].code).toBe(
        'stray-record',
      );
    });

    it('is all that a cut-off file books, and the next on its partition goes through', async () => {
      const cut = interchange([order('CUT-1'), order('CUT-2')]).slice(0, -20);
      await creel.produce('inbound', [cut], { headers: { 'creel-file': 'cut.edi' } });
      await creel.produce('inbound', [interchange([order('AFTER-IT')])]);
      await expectOutputs('AFTER-IT', 1);
      expect(String((await creel.deadLetter((headers) => headers['creel-file'] === 'cut.edi')).bytes)).toBe(cut);
      expect(await outputsWith('CUT-')).toEqual([]);
    });

    it('takes the whole of a document whose records go together', async () => {
      await creel.write('invoices-in/both.edi', interchange([order('BOTH-1'), order('BOTH-2', { quantity: 'x' })]));
      const letter = await creel.deadLetter((headers) => headers['creel-file'] === 'both.edi');
      expect([letter.headers['creel-only'], letter.faults[0].place.record]).toEqual([undefined, 2]);
      expect(await outputsWith('BOTH-', 'invoices')).toEqual([]);
    });
  });

  it('is ready, and stops cleanly', async () => {
    expect((await fetch(`${node.adminUrl}/readyz`)).status).toBe(200);
    expect(await node.signal('SIGTERM')).toBe(0);
  });
});
