import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { loadProfile } from '../../../ops/index.js';
import { finish } from '../../../processors/inspect/document.js';
import { Explainer } from '../../../processors/inspect/explainer.js';
import { Router } from '../../../processors/inspect/router.js';
import { MemoryContent } from '../../../schemas/content.js';
import type { Profile } from '../../../schemas/profile.js';
import { accepts, profilesFor, route as routeBy } from './routing.js';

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

const INVOICE = SOUND.replace('ORDERS', 'INVOIC');
const ORDERS = { edifact: { type: 'ORDERS' } };

it('asks by priority, then in order, and lets a whole-file rule take the messages that are left', async () => {
  const mixed = interchange(SOUND, INVOICE, SOUND);
  expect((await routeBy([{ all: {}, priority: 9 }, ORDERS], mixed)).takers).toEqual(['b 1,3', 'a 2']);
  expect((await routeBy([{ regex: 'INVOIC' }, ORDERS], mixed)).takers).toEqual(['a']);
  expect((await routeBy([{ regex: 'DESADV' }, ORDERS], mixed)).takers).toEqual(['b 1,3']);
});

it('does not hand a cut-off interchange to a rule behind the one for its messages', async () => {
  const cut = interchange(SOUND).slice(0, -10);
  expect((await routeBy([ORDERS, 'all'], cut)).takers).toEqual([]);
  expect((await routeBy(['all', ORDERS], cut)).takers).toEqual(['a']);
});

it('tells signed messages from unsigned ones', async () => {
  const signed = "UNH+2+ORDERS:D:96A:UN'USH+1+1'BGM+220'UST+1+2'UNT+5+2'";
  const { takers } = await routeBy(
    [{ edifact: { ush: 'mandatory' } }, { edifact: { ush: 'no' } }],
    interchange(SOUND, signed),
  );
  expect(takers).toEqual(['b 1', 'a 2']);
});

it('routes a Tradacoms file with its header and trailers', async () => {
  const messages = ['INVFIL', 'INVOIC', 'VATTLR', 'INVTLR', 'CREHDR', 'CREDIT', 'VATTLR', 'CRETLR'].map(
    (type, index) => `MHD=${index + 1}+${type}:9'MTR=2'`,
  );
  const file = `STX=ANA:1+501:SHOP+502:MILL+260312+1'${messages.join('')}END=8'`;
  const inboxes = [{ tradacoms: { file: 'INVOIC', senderName: 'SH*' } }, { tradacoms: { type: 'CREDIT' } }];
  expect((await routeBy(inboxes, file)).takers).toEqual(['a 1-4', 'b 6']);
});

it('opens an IDoc in XML to both the idoc and the xml inspector', async () => {
  const control = '<TABNAM>EDI_DC40</TABNAM><DOCREL>740</DOCREL><MESTYP>ORDERS</MESTYP><SNDPRT>LS</SNDPRT>';
  const idoc = `<ORDERS05><IDOC BEGIN="1"><EDI_DC40 SEGMENT="1">${control}</EDI_DC40><E1EDK01 SEGMENT="1"><CURCY>EUR</CURCY></E1EDK01></IDOC></ORDERS05>`;
  expect(await accepts({ idoc: { type: 'ORDERS', SNDPRT: 'LS', release: '700;740' } }, idoc)).toBe(true);
  expect((await routeBy([{ idoc: { SNDPRT: 'KU' } }, { xml: '/ORDERS05/IDOC' }], idoc)).takers).toEqual(['b']);
});

it('tells a PDF', async () => {
  expect(await accepts('pdf', '%PDF-1.7\n')).toBe(true);
  expect(await accepts('pdf', 'a PDF')).toBe(false);
});

it.each([
  ['stock-*.gz', 'STOCK-1.GZ', true],
  ['stock-*.gz', 'stock-1.gz.txt', false],
  ['*', undefined, false],
  [['a', '[!x]?(1).{csv,txt}'], 'AB(1).TXT', true],
  ['regex:\\d+', '12', true],
  ['regex:\\d+', '12.csv', false],
])('the pattern %j on the name %s gives %s', async (fileName, name, expected) => {
  expect(await accepts({ all: {}, fileName }, 'x', name)).toBe(expected);
});

it.each([
  [{ all: {}, priority: 0 }, 'at least 1'],
  [{ all: {}, filename: 'a' }, 'did you mean fileName'],
  [{ fileName: 'a' }, 'expected one inspector'],
])('refuses the source %j', async (inbox, message) => {
  await expect(profilesFor(inbox)).rejects.toThrow(message);
});

it('explains each kind of message', async () => {
  const profiles = await profilesFor({ all: {}, priority: 9 }, ORDERS, { pdf: {}, fileName: '*.pdf' });
  profiles.push(await loadProfile('d.yaml', { content: Buffer.from('{}') }));
  const explainer = new Explainer(profiles);
  finish(
    new Router(profiles).route(new MemoryContent(Buffer.from(interchange(SOUND, INVOICE, SOUND))), 'x', explainer),
  );
  const [orders, invoices] = explainer.explanations();
  expect(orders.messages).toEqual({ type: 'ORDERS', sender: '00123', count: 2 });
  expect(orders.verdicts.map(({ profile, matched, reason }) => `${profile} ${matched}: ${reason}`)).toEqual([
    'b true: its edifact inspector accepts it',
    'c false: the file name is "x", not "*.pdf"',
    'a false: its all inspector accepts it, but it is shadowed by b, whose priority 5 comes before 9',
    'd false: it has no inbox source',
  ]);
  expect(invoices.verdicts[0].reason).toBe('type is "INVOIC", not "ORDERS"');
});
