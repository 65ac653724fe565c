import { describe, expect, it, onTestFinished } from 'vitest';
import { type Backend, Installation, backends } from '../support/installation.js';
import { interchange, numbered, order } from '../support/orders.js';
import { eventually } from '../support/wait.js';

const FEED = {
  'profiles/feed.yaml': `
sources: [{ topic: { name: PREFIX.feed } }]
key: ='one'
map: { step: =step }
sinks: [{ topic: { name: PREFIX.feed-out } }]
`,
  'profiles/sinkless.yaml': 'sources: [{ inbox: { edifact: { type: INVOIC } } }]\nmap: { number: =BGM.2 }',
};

async function install(backend: Backend, settings: string) {
  const creel = await Installation.create(backend, FEED);
  onTestFinished(() => creel.close());
  await creel.configure(settings);
  return creel;
}

const expectCount = (creel: Installation, topic: string, count: number) =>
  eventually(async () => expect(await creel.records(topic)).toHaveLength(count));

it('writes only the taps, and the outputs that have no sink', async () => {
  const creel = await install('embedded', 'fuse: true\ntaps: [mapped]');
  await creel.start();
  const messages = [order('GOOD'), order('BAD', { quantity: 'x' }), order('KEPT', { type: 'INVOIC' })];
  await creel.produce('inbound', [interchange(messages)]);
  const letter = await creel.deadLetter((headers) => headers['creel-stage'] === 'map');
  expect([String(letter.bytes), letter.headers['creel-only']]).toEqual([interchange(messages), '2']);
  const values = async (topic: string) =>
    (await creel.records(topic)).map(({ value }) => JSON.parse(String(value)).number);
  expect(await Promise.all(['inspected', 'parsed', 'mapped', 'rendered'].map(values))).toEqual([
    [],
    [],
    ['GOOD', 'KEPT'],
    ['KEPT'],
  ]);
  expect((await creel.files('out')).size).toBe(1);
});

it('keeps the original of a record that fails beyond the fused stages', async () => {
  const creel = await install('embedded', 'fuse: true');
  await Promise.all(['inspect,parse', 'map,render,deliver'].map((roles) => creel.start('--roles', roles)));
  const document = interchange([order('BAD', { quantity: 'x' })]);
  await creel.produce('inbound', [document]);
  expect(String((await creel.deadLetter((headers) => headers['creel-stage'] === 'map')).bytes)).toBe(document);
});

describe.each(backends().slice(0, 2))('switching on %s', (backend) => {
  it('strands no record, repeats none, and keeps a key in order', async () => {
    const creel = await install(backend, '');
    const steps = numbered('', 3000);
    const feed = (from: number) =>
      creel.produce(
        'feed',
        steps.slice(from, from + 1000).map((step) => JSON.stringify({ step })),
      );

    const halfway = await creel.start('--roles', 'inspect,parse');
    await feed(0);
    await expectCount(creel, 'parsed', 1000);
    await halfway.signal('SIGTERM');

    await feed(1000);
    await creel.configure('fuse: true\ntaps: [parsed]');
    const fused = await creel.start();
    await expectCount(creel, 'feed-out', 2000);
    await fused.signal('SIGTERM');

    await creel.configure('');
    await creel.start();
    await feed(2000);
    await expectCount(creel, 'feed-out', 3000);
    expect((await creel.records('feed-out')).map(({ value }) => JSON.parse(String(value)).step)).toEqual(steps);
  });
});
