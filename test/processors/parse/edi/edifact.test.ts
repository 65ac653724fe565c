import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { edifactParser } from '../../../../processors/parse/edifact.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { bodyOf, interchange, latin1, message, read, unb } from './samples.js';

const BGM = [['BGM', '220', 'PO-1']];

it('gives a record for each message, with its envelope', async () => {
  const parser = await edifactParser.create(edifactParser.options.parse({}), {
    profile: '',
    profileDir: '',
    workspaceDir: '',
  });
  const [[record]] = [...parser.read(new MemoryContent(latin1(interchange())))];
  expect(record.json().toString()).toBe(
    '{"format":"edifact","type":"ORDERS","version":"D","release":"96A","agency":"UN","sender":"SHOP","receiver":"MILL",' +
      '"interchange":"42","reference":"1","warnings":[],' +
      '"segments":[["UNH","1",["ORDERS","D","96A","UN"]],["BGM","220","PO-1"],["UNT","3","1"]]}',
  );
});

it('names the group and the test flag', () => {
  const text = `UNB+UNOC:3+A+B+260312:0915+42++++++1'UNG+ORDERS+A+B+260312:0915+G7'${message()}UNE+1+G7'UNZ+1+42'`;
  expect(read('edifact', text).json).toMatchObject([{ group: 'G7', test: true, warnings: [] }]);
});

describe('delimiters', () => {
  it.each([
    ['indented lines', interchange().replaceAll("'", "'\r\n\t  ")],
    ['line breaks as terminators', interchange().replaceAll("'", '\n')],
    ['no line break after the last line', interchange().replaceAll("'", '\r\n').trim()],
    ['a line break in UNA', `UNA:+.? \r\n${interchange().replaceAll("'", '\r\n')}`],
    ['UNA with its space trimmed', `UNA:+.?'\n${interchange()}`],
    ['control codes', interchange().replaceAll("'", '\x1c').replaceAll('+', '\x1d').replaceAll(':', '\x1f')],
    ['padding around the envelope', `\ufeff \r\n${interchange()}\0\0\x1a`],
    ['no envelope', message()],
    ['UNA and no envelope', `UNA:+.? '${message()}`],
  ])('reads %s', (_, text) => {
    expect(bodyOf('edifact', text)).toEqual(BGM);
    expect(read('edifact', text).codes).toEqual(['']);
  });

  it('goes back to the defaults for an interchange without UNA', () => {
    const odd = `UNA|+.? ~${interchange().replaceAll("'", '~').replaceAll(':', '|')}`;
    expect(read('edifact', odd + interchange()).json.map(({ type }) => type)).toEqual(['ORDERS', 'ORDERS']);
  });

  it('does not take the next interchange’s terminator for that of one in lines', () => {
    expect(read('edifact', interchange().replaceAll("'", '\n') + interchange()).codes).toEqual(['', '']);
  });

  it('resolves release characters', () => {
    const text = `${unb()}${message("FTX+a?+b?:c?'d???\n+e??'", '1', 3)}UNZ+1+42'`;
    expect(bodyOf('edifact', text)).toEqual([['FTX', "a+b:c'd?+e?"]]);
  });

  it('warns of a release character that it leaves out', () => {
    expect(read('edifact', interchange("FTX+why? because'")).codes).toEqual(['needless-release']);
  });

  it('repeats from syntax version 4 on', () => {
    expect(bodyOf('edifact', `UNA:+.?*'${interchange("COM+a*b'")}`)).toEqual([['COM', 'a*b']]);
    expect(bodyOf('edifact', interchange("COM+a:TE*b'", 'UNOC:4'))).toEqual([['COM', { repeats: [['a', 'TE'], 'b'] }]]);
    expect(bodyOf('edifact', `UNA:+.? '${interchange("COM+a*b c'", 'UNOC:4')}`)).toEqual([['COM', 'a*b c']]);
  });
});

describe('charsets', () => {
  it.each([
    ['UNOC', 'latin1', 'Müsli ûúùø', ''],
    ['UNOD', 'iso-8859-2', 'Łódź', ''],
    ['UNOE', 'iso-8859-5', 'Москва', ''],
    ['UNOW', 'utf-8', '東京 🍵', ''],
    ['UNOC', 'utf-16', 'Müsli 🍵', ''],
    ['UNOC', 'utf-16be', 'Müsli', ''],
    ['UNOC', 'utf-8', 'Müsli', 'charset-mismatch'],
    ['UNOC', 'windows-1252', '5 €', 'charset-mismatch'],
    ['UNOA', 'latin1', 'Müsli', 'charset-mismatch'],
    ['UNOW', 'latin1', 'Müsli', 'charset-mismatch'],
  ])('reads %s sent as %s', (declared, encoding, text, code) => {
    const bytes = iconv.encode(interchange(`FTX+${text}'`, `${declared}:3`), encoding);
    expect(bodyOf('edifact', bytes, { chunk: 3 })).toEqual([['FTX', text]]);
    expect(read('edifact', bytes).codes).toEqual([code]);
  });

  it.each([
    ['cp850', 'Müsli'],
    ['shift_jis', '表示'],
  ])('takes %s from the option', (encoding, text) => {
    const bytes = iconv.encode(`UNA:+.\\ '${interchange(`FTX+${text}'`)}`, encoding);
    expect(bodyOf('edifact', bytes, { encoding, strict: true })).toEqual([['FTX', text]]);
  });

  it('rejects bytes that the charset does not have', () => {
    const { rejected } = read('edifact', latin1(interchange("FTX+Müsli'")), { encoding: 'utf8' });
    expect(rejected[0].faults).toMatchObject([{ code: 'bad-character', place: { segment: 2, tag: 'FTX' } }]);
    expect(read('edifact', latin1(interchange("FTX+\xff'", 'UNOF:3'))).codes).toEqual(['!bad-character']);
  });

  it('refuses an unknown encoding as a config mistake', () => {
    expect(() => read('edifact', '', { encoding: 'klingon' })).toThrow('encoding: unknown encoding "klingon"');
  });
});

describe('controls', () => {
  const grouped = `${unb()}UNG+ORDERS+A+B+260312:0915+G7'${message()}UNE+1+G7'UNZ+1+42'`;

  it.each([
    ['UNT+3+1', 'UNT+4+1', 'message-count-mismatch'],
    ['UNT+3+1', 'UNT+3+2', 'message-reference-mismatch'],
    ['UNE+1+G7', 'UNE+2+G7', 'group-count-mismatch'],
    ['UNE+1+G7', 'UNE+1+G8', 'group-reference-mismatch'],
    ['UNZ+1+42', 'UNZ+2+42', 'interchange-count-mismatch'],
    ['UNZ+1+42', 'UNZ+1+43', 'interchange-reference-mismatch'],
  ])('%s as %s is a warning, and an error when strict', (right, wrong, code) => {
    const text = grouped.replace(right, wrong);
    expect(read('edifact', text).codes).toEqual([code]);
    const { records, refused, rejected } = read('edifact', text, { strict: true });
    expect(records).toEqual([]);
    expect((code.startsWith('message') ? rejected[0].faults[0] : refused).code).toBe(code);
  });

  it('places a warning', () => {
    const text = `${unb()}${message()}${message(undefined, '2', 9)}UNZ+2+42'`.replaceAll("'", "'\r\n");
    expect(read('edifact', text).json[1].warnings[0].place).toEqual({
      line: 7,
      record: 2,
      segment: 3,
      tag: 'UNT',
      element: '1',
    });
  });

  it.each([
    ['no UNZ', unb() + message(), 'missing-interchange-trailer'],
    ['no UNZ before the next UNB', unb() + message() + interchange(), 'missing-interchange-trailer'],
    [
      'a cut that is joined to the next',
      `${unb('UNOC:3', '7')}UNH+1+X'QTY+2${interchange()}`,
      'missing-interchange-trailer',
    ],
    ['no UNE', grouped.replace("UNE+1+G7'", ''), 'missing-group-trailer'],
    ['no UNT and no envelope', "UNH+1+ORDERS'BGM+220'", 'missing-message-trailer'],
    ['no UNB', `${message()}UNZ+1+42'`, 'missing-header'],
    ['a lost start', `220'UNT+3+1'UNZ+1+41'${interchange()}`, 'missing-header'],
    ['half a next header', `${interchange()}\nUN`, 'bad-header'],
    ['none of the counted messages', `${unb()}UNZ+3+42'`, 'interchange-count-mismatch'],
    ['nothing', ' \n', 'empty-document'],
    ['other text', 'Dear supplier', 'not-edi'],
  ])('rejects the whole document for %s', (_, text, code) => {
    const { steps, refused } = read('edifact', text);
    expect(refused.code).toBe(code);
    expect(steps).toHaveLength(1);
  });

  it.each([
    ["UNH+2+ORDERS'BGM+220'", '!missing-message-trailer'],
    ["BGM+220'UNT+3+2'", '!segment-outside-message'],
    [message("NAD+BY+O'Brien'"), '!bad-tag'],
    [message("NAD+BY+O'NEIL'", '2', 3), '!bad-tag'],
    [message("BGM+220\nDTM+2'", '2', 4).replaceAll("'", "'\n"), '!missing-terminator'],
  ])('rejects only the message %j', (broken, code) => {
    const { codes } = read(
      'edifact',
      `${unb()}${message()}${broken}${message()}UNZ+${broken.startsWith('UNH') ? 3 : 2}+42'`,
    );
    expect(codes).toEqual(['', code, '']);
  });

  it('gives a rejected message its envelope', () => {
    const { rejected } = read('edifact', `${unb()}UNH+9+INVOIC'BGM+380'UNZ+1+42'`);
    expect(rejected[0].envelope).toMatchObject({ type: 'INVOIC', sender: 'SHOP', reference: '9' });
  });

  it('reads the long tags of a private message type', () => {
    expect(read('edifact', interchange("HEAD+1'HEA+2'")).records[0].root().child('HEAD').valueAt(1, 0)).toBe('1');
  });

  it('never drops what is outside the messages in silence', () => {
    expect(read('edifact', `GATEWAY 0815\n${interchange()}`).codes).toEqual(['stray-text']);
    expect(read('edifact', `${interchange()}-- sent by mail`).codes).toEqual(['stray-text']);
    expect(read('edifact', `${interchange()}LIN+1'`).codes).toEqual(['', '!segment-outside-message']);
    expect(read('edifact', interchange().replace('UNH', "UCD+1'UNH")).codes).toEqual(['segment-outside-message']);
  });
});

describe('large documents', () => {
  const many = unb() + message(`FTX+${'x'.repeat(1000)}'`).repeat(2500);

  it('checks the whole before it gives a record, in several steps', () => {
    const { steps, records, codes } = read('edifact', `${many}UNZ+2499+42'`);
    expect(records).toHaveLength(2500);
    expect(steps[0]).toEqual([]);
    expect(Math.max(...steps.map((step) => step.length))).toBeLessThan(1500);
    expect(codes.filter(Boolean)).toEqual(['interchange-count-mismatch']);
  });

  it('gives no record of one that is cut off', () => {
    expect(read('edifact', many)).toMatchObject({ records: [], refused: { code: 'missing-interchange-trailer' } });
  });

  it('reads a segment that spans many chunks', () => {
    const text = 'y'.repeat(3_000_000);
    expect(bodyOf('edifact', interchange(`FTX+${text}'`), { chunk: 100 })[0][1] === text).toBe(true);
  });

  it('refuses past its limits', () => {
    expect(read('edifact', `${unb()}UNH+${'x'.repeat(33e6)}`).refused.code).toBe('segment-too-large');
    const huge = message(`FTX+${'x'.repeat(1e6)}'`.repeat(65), '1', 67);
    expect(read('edifact', `${unb()}${huge}${message()}UNZ+2+42'`).codes).toEqual(['!message-too-large', '']);
    expect(read('edifact', interchange() + 'x'.repeat(70_000)).refused.code).toBe('stray-text');
  }, 60_000);
});
