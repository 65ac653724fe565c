import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { type Backend, Installation, backends } from '../support/installation.js';
import { interchange, numbered, order } from '../support/orders.js';
import { freshDatabase } from '../support/services.js';
import { eventually } from '../support/wait.js';

const HASTY = {
  'profiles/hasty.yaml': `
sources: [{ http: { path: hasty, timeout: 500ms } }]
map: { number: =BGM.2 }
sinks: [{ file: { dir: hasty } }]
`,
};

async function install(backend: Backend, files?: Record<string, string>) {
  const creel = await Installation.create(backend, files);
  onTestFinished(() => creel.close());
  return creel;
}

describe.each(backends())('several nodes on %s', (backend) => {
  it('give each of 200 callers at once its own answer', async () => {
    const creel = await install(backend);
    const nodes = await Promise.all([creel.start(), creel.start()]);
    const numbers = numbered('CALL-', 200);
    const answers = await Promise.all(
      numbers.map(async (number, index) =>
        (await nodes[index % 2]!.post('orders', interchange([order(number)]))).json(),
      ),
    );
    expect(answers.map(({ number }) => number)).toEqual(numbers);
    expect((await creel.files('out')).size).toBe(200);
  });

  it('share the stages by role, and a document outlives its 504', async () => {
    const creel = await install(backend, HASTY);
    const front = await creel.start('--roles', 'http,parse');
    const late = await front.post('hasty', interchange([order('LATE')]));
    const { id } = await late.json();
    expect([late.status, late.headers.get('creel-id')]).toEqual([504, id]);

    const back = await creel.start('--roles', 'map,render,deliver');
    expect(back.url).toBeUndefined();
    await eventually(async () => expect((await creel.files('hasty')).get(`${id}.json`)).toContain('LATE'));
    expect((await (await front.post('orders', interchange([order('SPLIT')]))).json()).number).toBe('SPLIT');
  });
});

it('answers no caller while a sink fails, and delivers once it works', async () => {
  const creel = await install('embedded', HASTY);
  const node = await creel.start();
  await rm(join(creel.dir, 'hasty'), { recursive: true });
  await creel.write('hasty', 'a file in the place of the folder');
  expect((await node.post('hasty', interchange([order('HELD')]))).status).toBe(504);
  await rm(join(creel.dir, 'hasty'));
  await eventually(async () => expect([...(await creel.files('hasty')).values()].join()).toContain('HELD'));
});

it.each(backends().slice(1, 2))("refuses a node on %s whose database is not the cluster's", async (backend) => {
  const creel = await install(backend);
  await creel.start('--roles', 'map');
  await expect(creel.start('--database-url', await freshDatabase())).rejects.toThrow(
    /ended with 2[^]*another database/,
  );
});

it("refuses a profile that names one of the stages' topics", async () => {
  const creel = await install('embedded', { 'profiles/loop.yaml': 'sources: [{ topic: { name: PREFIX.rendered } }]' });
  await expect(creel.start()).rejects.toThrow(/loop\.yaml names the topic \w+\.rendered/);
});
