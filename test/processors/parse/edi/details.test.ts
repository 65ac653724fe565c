import { expect, it } from 'vitest';
import { interchange, message, read, transmission, unb, x12Interchange } from './samples.js';

it.each([
  [
    'edifact',
    interchange().replace(':UN', ':UN:EAN008'),
    { senderQualifier: '14', receiverQualifier: '14', association: 'EAN008', test: 'false', signed: 'false' },
  ],
  [
    'x12',
    x12Interchange().replace('*P*>', '*T*>'),
    {
      senderQualifier: 'ZZ',
      receiverQualifier: 'ZZ',
      functionalId: 'PO',
      groupSender: 'HARBOURAPP',
      groupReceiver: 'NORTHAPP',
      test: 'true',
    },
  ],
  ['tradacoms', transmission(), { senderName: 'SHOP', receiverName: 'MILL', application: 'ORDHDR', priority: 'B' }],
])('has details of %s, which a spread leaves out', (format, text, details) => {
  const [{ envelope }] = read(format, text).records;
  expect(envelope.details).toEqual(details);
  expect({ ...envelope }).not.toHaveProperty('details');
});

const group = (body) => `UNG+ORDERS+A+B+1+G'${body}UNE+1+G'`;

it.each([
  ['itself', message("USH+1'BGM+220'UST+1'") + message(), ['true', 'false']],
  ['its interchange', `USH+1'${message()}${message()}UST+1'`, ['true', 'true']],
  ['a pair around it', `USH+1'${message()}UST+1'${message()}`, ['true', 'false']],
  ['its group', group(`USH+1'${message()}`) + group(message()), ['true', 'false']],
])('finds a message signed by %s', (_, body, signed) => {
  const { records } = read('edifact', `${unb()}${body}UNZ+2+42'${interchange()}`);
  expect(records.map(({ envelope }) => envelope.details.signed)).toEqual([...signed, 'false']);
});
