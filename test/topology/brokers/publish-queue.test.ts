import { expect, it } from 'vitest';
import { PublishQueue } from '../../../topology/brokers/publish-queue.js';
import { record } from './contract.js';

it('joins publishes that arrive together into one write, in their order', async () => {
  const writes: string[][] = [];
  const queue = new PublishQueue(2, (runs) => {
    writes.push(runs.map(({ records }) => records.map(({ value }) => value.toString()).join('')));
    return Promise.resolve();
  });
  await Promise.all([queue.publish([record('t', 'a'), record('t', 'x', 1)]), queue.publish([record('t', 'b')])]);
  expect(writes).toEqual([['ab', 'x']]);
});

it('writes nothing that waits behind a failed run, and then takes new records', async () => {
  const tried: string[] = [];
  const queue = new PublishQueue(2, (runs) => {
    tried.push(...runs.map(({ records }) => records[0]!.value.toString('utf8', 0, 1)));
    return tried.length === 1 ? Promise.reject(new Error('down')) : Promise.resolve();
  });
  const large = ['a', 'b'].map((letter) => record('t', letter.repeat(900_000)));
  await expect(queue.publish(large)).rejects.toThrow('down');
  await queue.publish([record('t', 'c')]);
  expect(tried).toEqual(['a', 'c']);
});

it('writes a small run while large ones take every write, but no further large one', async () => {
  const started: string[] = [];
  const queue = new PublishQueue(1, (runs) => {
    started.push(...runs.map(({ topic }) => topic));
    return runs[0]!.topic === 'small' ? Promise.resolve() : new Promise(() => undefined);
  });
  void queue.publish([record('large', 'x'.repeat(900_000))]);
  await Promise.resolve();
  void queue.publish([record('later', 'x'.repeat(900_000))]);
  await queue.publish([record('small', 'x')]);
  expect(started).toEqual(['large', 'small']);
});
