import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { loadProfile } from '../../../ops/index.js';
import { Router } from '../../../processors/inspect/router.js';
import { MemoryContent } from '../../../schemas/content.js';
import type { Profile } from '../../../schemas/profile.js';

const SOUND = "UNH+1+ORDERS:D:96A:UN'BGM+220'UNT+3+1'";
const interchange = (...messages: string[]) =>
  `UNB+UNOC:3+00123+B+260312:0915+1'${messages.join('')}UNZ+${messages.length}+1'`;

function route(profiles: Profile[], document: string | Buffer) {
  const steps = new Router(profiles).route(new MemoryContent(Buffer.from(document)), undefined);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

it('reports a broken message behind many that no profile takes', () => {
  const { rejected } = route([], interchange(...Array<string>(25).fill(SOUND), "UNH+2+ORDERS:D:96A:UN'BGM+220'"));
  expect(rejected?.faults).toHaveLength(21);
  expect(rejected?.faults.at(-1)).toMatchObject({ code: 'missing-message-trailer', place: { record: 26 } });
});

it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])(
  'routes %s by a sender with unquoted zeros',
  async (encoding) => {
    const profile = await loadProfile('p.yaml', {
      content: Buffer.from('sources: [inbox: { edifact: { sender: 00123 } }]'),
    });
    const { routes } = route([profile], iconv.encode(interchange(SOUND), encoding, { addBOM: true }));
    expect(routes).toEqual([{ profile, only: undefined }]);
  },
);
