import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { bodyOf, interchange, read, transmission, x12Interchange } from './samples.js';

const from = (id, encoding) => [{ name: 'them', ids: { ILN: ['other', id] }, encoding }];

it('takes the partner’s charset for its interchanges, and the profile’s for the others', () => {
  const theirs = iconv.encode(interchange("FTX+Müsli'"), 'cp850');
  const others = iconv.encode(interchange("FTX+Łódź'").replace('SHOP', 'FARM'), 'iso-8859-2');
  const options = { partners: from('SHOP', 'cp850'), encoding: 'iso-8859-2', strict: true };
  const { json } = read('edifact', Buffer.concat([theirs, others, theirs]), options);
  expect(json.map(({ segments }) => segments[1][1])).toEqual(['Müsli', 'Łódź', 'Müsli']);
});

it('knows a Tradacoms sender too', () => {
  const bytes = iconv.encode(transmission("DNA=£5'"), 'cp850');
  expect(bodyOf('tradacoms', bytes, { partners: from('5011', 'cp850') })).toEqual([['DNA', '£5']]);
});

it.each(['shift_jis', 'gbk', 'big5', 'euc-jp', 'gb18030'])(
  'never takes half a character of %s for a delimiter',
  (encoding) => {
    const text = Array.from({ length: 3000 }, (_, index) => String.fromCharCode(0x4e00 + index))
      .filter((character) => iconv.decode(iconv.encode(character, encoding), encoding) === character)
      .join('');
    const bytes = iconv.encode(x12Interchange(`MSG*${text}*${text}~`), encoding);
    const wrapped = Buffer.from(bytes.toString('latin1').replace(/[^]{79}/g, '$&\r\n'), 'latin1');
    const options = { partners: from('HARBOUR', encoding), chunk: 7, strict: true };
    expect(bodyOf('x12', wrapped, options)).toEqual([['MSG', text, text]]);
  },
);

it.each([
  ['cp850', 'utf-8', 'charset-mismatch'],
  ['iso-8859-1', 'cp850', 'charset-mismatch'],
  ['utf-8', 'cp850', '!bad-character'],
])('says so if %s is set and %s is sent', (set, sent, code) => {
  const bytes = iconv.encode(interchange("FTX+Müsli'"), sent);
  expect(read('edifact', bytes, { partners: from('SHOP', set) }).codes).toEqual([code]);
});
