import { expect, test } from 'vitest';
import { loadProfile } from '../../../ops/index.js';
import { finish } from '../../../processors/inspect/document.js';
import { Router } from '../../../processors/inspect/router.js';
import { IDOC_XML, linesOf, recordsOf, ROWS } from '../parse/idoc/samples.js';
import { contentOf, profilesFor, route } from './routing.js';

test.each([3, 4])('each flat IDoc of version %i finds its own profile', async (version) => {
  const idoc = (number: number) => linesOf(recordsOf(ROWS, { version, number }));
  const file = idoc(1) + idoc(2).replaceAll('ORDERS', 'INVOIC') + idoc(3);
  const inboxes = [{ xml: {} }, { idoc: { MESTYP: 'INV*' } }, { idoc: { type: 'ORDERS', sender: 'SHOP' } }];
  expect((await route(inboxes, file)).takers).toEqual(['c 1,3', 'b 2']);
  expect((await route([{ idoc: { sender: 'OTHER' } }], file)).fault?.code).toBe('no-profile');
});

test.each([
  ['', ['rest 1', 'a 2'], undefined],
  ['parse: { xml: { records: /ORDERS05/IDOC } }', ['rest 1', 'a 2'], undefined],
  ['parse: xml', ['a 2'], 'mixed-document 1'],
  ['parse: text', ['a 2'], 'mixed-document 1'],
])('a profile with %j never gets the messages of another', async (parse, takers, refusal) => {
  const content = Buffer.from(`sources: [inbox: { all: {}, priority: 9 }]\n${parse}`);
  const profiles = [...(await profilesFor({ idoc: { type: 'ORDERS' } })), await loadProfile('rest.yaml', { content })];
  const file = `<ORDERS05>${IDOC_XML.replace('>ORDERS<', '>ORDCHG<')}${IDOC_XML}</ORDERS05>`;
  const { routes, rejected, rejectedOnly } = finish(new Router(profiles).route(contentOf(file), undefined));
  expect(routes.map(({ profile, only }) => `${profile.name} ${String(only)}`)).toEqual(takers);
  expect(rejected && `${rejected.faults[0]!.code} ${String(rejectedOnly)}`).toBe(refusal);
});
