import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert, loadProfile, loadWorkspace } from '../../../ops/index.js';
import { finish } from '../../../processors/inspect/document.js';
import { Router } from '../../../processors/inspect/router.js';
import { MemoryContent } from '../../../schemas/content.js';
import { interchange, scratch } from '../scratch.js';

async function route(files: Record<string, string>, document: string) {
  const { profiles } = await loadWorkspace(scratch(files));
  const { routes, rejected } = finish(new Router(profiles).route(new MemoryContent(Buffer.from(document)), 'f'));
  return routes[0]?.profile.name ?? rejected?.faults[0].message;
}

const inbox = (rule: string) => `sources:\n  - inbox: ${rule}`;
const BY_ILN = 'edifact: { sender: "@partner:ILN@" }';

test.each([
  'partners: [{ name: mill, ids: { ILN: 007 } }, { name: shop, ids: { ILN: [1, SENDER] } }]',
  'partners: { mill: { ids: { ILN: 007 } }, shop: { ids: { ILN: SENDER }, encoding: cp850 } }',
])('routes by the ids of %s', async (partners) => {
  const files = {
    'creel.yaml': partners,
    'profiles/a.yaml': inbox(`{ ${BY_ILN}, partners: mill }`),
    'profiles/b.yaml': inbox(`{ ${BY_ILN} }`),
  };
  expect(await route(files, interchange(['1']))).toBe('b');
  expect(await route(files, interchange(['1']).replace('SENDER', '007'))).toBe('a');
  expect(await route(files, interchange(['1']).replace('SENDER', '7'))).toMatch('no profile takes');
});

test.each([
  ['partners: [{ name: a, ids: { GLN: 1 } }]', `{ ${BY_ILN} }`, /a\.yaml:2.*no partner.*"ILN"/],
  ['partners: [{ name: a, ids: { ILN: 1 } }]', `{ ${BY_ILN}, partners: [b] }`, /no partner "b"/],
  ['partners: [{ name: a }]', '{ all: {}, partners: a }', /nothing here refers/],
  ['partners: [{ name: a }, { name: a }]', 'all', /already a partner/],
  ['partners: [{ name: a, encoding: klingon }]', 'all', /creel\.yaml:1:33.*not known/],
  ['partners: [{ name: a, id: 1 }]', 'all', /did you mean ids/],
  ['', '{ x12: { type: "850" }, priority: 5 }', /inbox rule is already used at .*a\.yaml:2/],
])('refuses %s with %s', async (settings, rule, message) => {
  const files = { 'profiles/a.yaml': inbox(rule), 'profiles/b.yaml': inbox('{ x12: { type: 850 } }') };
  await expect(loadWorkspace(scratch({ 'creel.yaml': settings, ...files }))).rejects.toThrow(message);
});

test('a lone profile needs only the variables of partners and modules', async () => {
  const load = (id: string) => {
    const settings = `inbox: { dir: "\${CREEL_UNSET}" }\npartners: [{ name: a, ids: { ILN: "${id}" } }]`;
    return loadProfile(join(scratch({ 'creel.yaml': settings, 'p.yaml': inbox(`{ ${BY_ILN} }`) }), 'p.yaml'));
  };
  expect((await load('1')).name).toBe('p');
  await expect(load('${CREEL_UNSET_ID}')).rejects.toThrow('CREEL_UNSET_ID is not set');
});

const withModule = (code: string, profile: string) => ({
  'creel.yaml': 'modules: [own.mjs]',
  'own.mjs': code,
  'profiles/p.yaml': profile,
});

async function run(code: string, profile: string, document = '{"a":"20"}') {
  const dir = scratch(withModule(code, `render: { json: { pretty: false } }\n${profile}`));
  const { outputs, faults } = await convert(await loadProfile(join(dir, 'profiles/p.yaml')), document);
  return [...outputs.map((output) => String(output).trim()), ...faults.map((each) => `${each.code}: ${each.message}`)];
}

test('a module adds a preparser and functions', async () => {
  const code = `export default {
    preparsers: { cut: async ({ text }, { at }) => text.split(at) },
    functions: { times: (value, factor = '2') => value * factor, nothing: () => null },
  };`;
  const profile = 'preparse: [cut: { at: "|" }]\nmap:\n  x: =times(a) + times(a, 0.5)\n  y: =nothing()\n  z: =times(b)';
  expect(await run(code, profile, '{"a":1}|{"a":"4"}')).toEqual(['{"x":2.5}', '{"x":10}']);
});

test.each([
  ['({ text }, { mark }) => text.startsWith(mark)', 'p'],
  ['({ bytes }) => bytes[0] === 0', 'no profile takes'],
  ["() => reject('not today')", 'not today'],
  ['() => 1', 'the inspector own of own.mjs returned 1, but must return true or false'],
  ["async () => reject('late')", 'returned a promise'],
  ['() => { throw null; }', 'the inspector own of own.mjs failed: null'],
])('the inspector %s gives %s', async (inspector, expected) => {
  const code = `export default ({ reject }) => ({ inspectors: { own: ${inspector} } });`;
  const outcome = await route(withModule(code, inbox('{ own: { mark: "%%" } }')), '%%1');
  expect(expected === 'p' ? [outcome] : outcome).toContain(expected);
});

test.each([
  ['functions', '() => NaN', 'module-failed: the function own of own.mjs returned NaN'],
  ['functions', '(a) => a.b.c', 'module-failed: the function own of own.mjs failed'],
  ['functions', '(a) => reject(`${a} is odd`)', 'rejected: 20 is odd'],
  ['preparsers', '() => {}', 'module-failed: the preparser own of own.mjs returned undefined'],
  ['preparsers', '() => []', 'must return at least one part'],
  ['preparsers', "async () => reject('no key')", 'rejected: no key'],
])('of the %s, %s gives a fault', async (family, code, fault) => {
  const module = `export default ({ reject }) => ({ ${family}: { own: ${code} } });`;
  const profile = family === 'functions' ? 'map: { x: =own(a) }' : 'preparse: [own]';
  expect(await run(module, profile)).toEqual([expect.stringContaining(fault)]);
});

test.each([
  ["throw new Error('boom');", /creel\.yaml:1:11 +this module does not load.*boom/],
  ['export const other = 1;', /adds nothing/],
  ['export default { function: {} };', /did you mean functions/],
  ['export const functions = { number: () => 1 };', /number of own\.mjs has a name that is built in/],
  ['export const inspectors = { mine: true };', /not a JavaScript function/],
])('refuses the module %s', async (code, message) => {
  await expect(loadWorkspace(scratch(withModule(code, '{}')))).rejects.toThrow(message);
});
