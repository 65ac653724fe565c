import { execFileSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { Installation } from '../support/installation.js';
import { interchange, order } from '../support/orders.js';
import { eventually } from '../support/wait.js';

/** The living workers, each with its parent. */
const workers = () =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes('worker-main'))
    .map((line) => line.trim().split(/\s+/, 2).map(Number));
const workersOf = (node: { pid: number }) => workers().flatMap(([pid, parent]) => (parent === node.pid ? pid : []));

it('starts a killed worker again, and leaves none behind when the node is killed', async () => {
  const creel = await Installation.create('embedded');
  onTestFinished(() => creel.close());
  const node = await creel.start('--workers', '3');
  const first = workersOf(node);
  expect(first).toHaveLength(2);

  for (const pid of first) process.kill(pid, 'SIGKILL');
  expect((await node.post('orders', interchange([order('CALLER')]))).status).toBe(200);
  await creel.produce('inbound', [interchange([order('FEED')])]);
  await eventually(async () => expect((await creel.files('out')).size).toBe(2));

  // The first process may have done that work before the others are back.
  await eventually(() => expect(workersOf(node)).toHaveLength(2));
  const second = workersOf(node);
  await node.signal('SIGKILL');
  await eventually(() => expect(workers().filter(([pid]) => second.includes(pid))).toEqual([]));
});
