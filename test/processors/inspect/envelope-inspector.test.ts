import { expect, it } from 'vitest';
import { inspectors } from '../../../processors/inspect/registry.js';
import { MemoryContent } from '../../../schemas/content.js';
import { interchange, read, x12Interchange } from '../parse/edi/samples.js';

const envelopes = {
  edifact: read('edifact', interchange()).records[0].envelope,
  x12: read('x12', x12Interchange()).records[0].envelope,
};

async function mismatch(kind, options, format = kind) {
  const component = inspectors.find((each) => each.kind === kind);
  const inspector = await component.create(component.options.parse(options), {
    profile: '',
    profileDir: '',
    workspaceDir: '',
  });
  const content = new MemoryContent(Buffer.alloc(0));
  return inspector.mismatch({ content, fileName: undefined, format, envelope: envelopes[format] });
}

it.each([
  ['edifact', {}],
  ['edifact', { type: 'ORDERS', version: 'D', release: '93A; 96A', agency: 'UN', sender: 'SHOP', receiver: '*' }],
  ['edifact', { type: ['INVOIC', 'ORD*'], sender: 'S*O*P' }],
  ['edifact', { type: 'regex:ORD(ERS|CHG)', release: 'regex:9[;6]A', ush: 'No' }],
  ['x12', { type: 850, sender: 'HARBOUR', release: 'X220*' }],
  ['x12', { version: '005010' }],
  ['x12', { version: 5010 }],
  ['x12', { version: '005010X220A1' }],
])('%s accepts with %j', async (kind, options) => {
  expect(await mismatch(kind, options)).toBeUndefined();
});

it.each([
  [{ type: 'INVOIC' }, 'type is "ORDERS", not "INVOIC"'],
  [{ release: '93A;01B' }, 'release is "96A", not "93A" or "01B"'],
  [{ sender: 'SHO*OP' }, 'sender is "SHOP", not "SHO*OP"'],
  [{ type: 'regex:ORD' }, 'type is "ORDERS", not "regex:ORD"'],
  [{ ush: 'mandatory' }, 'ush is "absent", not "present"'],
  [{ sender: 'SH.P' }, 'sender is "SHOP", not "SH.P"'],
])('says why %j does not fit', async (options, phrase) => {
  expect(await mismatch('edifact', options)).toBe(phrase);
});

it('compares the format first', async () => {
  expect(await mismatch('x12', {}, 'edifact')).toBe('format is edifact, not x12');
});

it('refuses a partner id that nobody has, or that is part of a value', async () => {
  await expect(mismatch('edifact', { sender: ['A', '@partner:ILN@'] })).rejects.toThrow(/^sender\.1: no partner/);
  await expect(mismatch('edifact', { sender: '1@partner:ILN@' })).rejects.toThrow('must be the whole value');
});
