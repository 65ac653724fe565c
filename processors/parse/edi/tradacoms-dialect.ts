import { quote } from '../../../schemas/fault.js';
import { isSameReference } from './control.js';
import type { Dialect, Discrepancy, Opening } from './dialect.js';
import type { HeaderCursor } from './header-cursor.js';
import { linesAreSegments } from './line-terminators.js';
import { syntaxOf } from './syntax.js';
import { field, type Tape, TERMINATOR_TEXT } from './tape.js';

export const tradacoms: Dialect = {
  format: 'tradacoms',
  name: 'Tradacoms',
  interchange: { header: 'STX', trailer: 'END', reference: 5 },
  group: { header: 'BAT', trailer: 'EOB', reference: 1 },
  message: { header: 'MHD', trailer: 'MTR', reference: 1 },
  openers: ['STX', 'BAT', 'MHD'],
  signature: /STX=ANA/,
  services: [],
  reports: [],
  solitary: [],
  binary: {},
  lineItems: ['OLD', 'ILD', 'CLD', 'DLD', 'ALD'],
  sections: ['OTR', 'STL', 'TLR', 'CST', 'CTR', 'DTR', 'KTR'],
  interchangeCounts: 'messages',
  references: 'numbered',
  open,
  charset: () => undefined,
  heading: (interchange, group, message) => ({
    type: field(message, 2, 1),
    version: field(message, 2, 2),
    release: '',
    agency: field(interchange, 1),
    // A party is known by its code, its name, or both.
    sender: field(interchange, 2, 1) || field(interchange, 2, 2),
    receiver: field(interchange, 3, 1) || field(interchange, 3, 2),
    interchange: field(interchange, 5),
    reference: field(message, 1),
    group: field(group, 1) || undefined,
    test: undefined,
  }),
  details: ({ interchangeHeader }) => ({
    senderName: field(interchangeHeader, 2, 2),
    receiverName: field(interchangeHeader, 3, 2),
    application: field(interchangeHeader, 7),
    priority: field(interchangeHeader, 8),
  }),
  reconcile,
};

function open(cursor: HeaderCursor): Opening | undefined {
  const start = cursor.position;
  const bare = !cursor.take('STX=');
  if (bare && !cursor.take('MHD=') && !cursor.take('BAT=')) return undefined;
  const terminator = linesAreSegments(cursor, /^[A-Z]{2,3}=/, 'MTR=') ? '\n' : "'";
  const syntax = syntaxOf({ component: ':', element: '+', repeat: '', release: '?', terminator, tag: '=' });
  return syntax && { start, syntax, bare };
}

/** END repeats nothing of STX. The message RSGRSG does, with the reference and the receiver. */
function reconcile(interchange: Tape, message: Tape): Discrepancy | undefined {
  const start = message.indexOf(TERMINATOR_TEXT) + 1;
  if (interchange === '' || !message.startsWith('RSG', start)) return undefined;
  for (const [element, inHeader, name] of [
    [1, 5, 'reference'],
    [2, 3, 'receiver'],
  ] as const) {
    const [sent, wanted] = [field(message, element, 1, start), field(interchange, inHeader)];
    if (wanted === '' || isSameReference(sent, wanted)) continue;
    const text = `RSG has the ${name} ${quote(sent)}, but STX has ${quote(wanted)}`;
    return { message: text, segment: 2, tag: 'RSG', element };
  }
  return undefined;
}
