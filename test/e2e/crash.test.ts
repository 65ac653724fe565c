import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Installation, setups } from '../support/installation.js';
import { interchange, numbered, order } from '../support/orders.js';
import { eventually } from '../support/wait.js';

const FILES = 600;
const ORDERS_PER_FILE = 4;

it.each(setups())(
  'after kill -9 on $backend, fused: $fuse, every accepted document has its one output file',
  async ({ backend, fuse }) => {
    const creel = await Installation.create(backend, {}, { ownDatabase: backend === 'embedded' });
    onTestFinished(() => creel.close());
    await creel.configure(`fuse: ${fuse}`);
    const written = async () => (await readdir(join(creel.dir, 'out'))).filter((name) => !name.startsWith('.')).length;

    const accepted: string[] = [];
    async function drop(round: string) {
      for (const file of numbered(round, FILES / 2)) {
        const numbers = numbered(`${file}-`, ORDERS_PER_FILE);
        await creel.write(
          `inbox/${file}.edi`,
          interchange(
            numbers.map((number) => order(number)),
            file,
          ),
        );
        accepted.push(...numbers);
      }
    }

    for (const round of ['A', 'B']) {
      const node = await creel.start('--workers', backend === 'embedded' ? '2' : '1');
      const { number } = await (await node.post('orders', interchange([order(`CALLER-${round}`)]))).json();
      accepted.push(number);
      const before = await written();
      await drop(round);
      if (backend !== 'embedded') {
        const numbers = numbered(`${round}-TOPIC-`, 500);
        await creel.produce(
          'inbound',
          numbers.map((each) => interchange([order(each)], each)),
        );
        accepted.push(...numbers);
      }
      await eventually(async () => expect(await written()).toBeGreaterThan(before), { interval: 2 });
      await node.signal('SIGKILL');
      expect(await written()).toBeLessThan(accepted.length);
    }

    const node = await creel.start('--workers', backend === 'embedded' ? '2' : '1');
    await eventually(async () => expect(await written()).toBeGreaterThanOrEqual(accepted.length));
    await eventually(async () => expect(await readdir(join(creel.dir, 'inbox/.claimed'))).toEqual([]));
    expect(await node.signal('SIGTERM')).toBe(0);

    const outputs = await creel.files('out');
    expect([...outputs.values()].map((content) => JSON.parse(content).number).sort()).toEqual(accepted.sort());
    expect(await readdir(join(creel.dir, 'out'))).toHaveLength(accepted.length);
    const archived = await readdir(join(creel.dir, 'inbox/archive'), { recursive: true });
    expect(archived.filter((name) => name.endsWith('.edi'))).toHaveLength(FILES);
  },
);
