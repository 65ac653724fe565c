import type { Dialect, Opening } from './dialect.js';
import { canDelimit, type HeaderCursor } from './header-cursor.js';
import { type Syntax, syntaxOf } from './syntax.js';
import { field } from './tape.js';

const ISA_ELEMENTS = 16;
/** Before this version ISA11 names the standard, and nothing repeats. */
const FIRST_WITH_REPEATS = 402;

export const x12: Dialect = {
  format: 'x12',
  name: 'X12',
  interchange: { header: 'ISA', trailer: 'IEA', reference: 13 },
  group: { header: 'GS', trailer: 'GE', reference: 6 },
  message: { header: 'ST', trailer: 'SE', reference: 2 },
  openers: ['ISA', 'GS', 'ST'],
  signature: /ISA\xfa\d\d\xfa[^\xfa]*\xfa\d\d\xfa/,
  services: ['ISB', 'ISE'],
  reports: [],
  solitary: ['TA1'],
  binary: { BIN: 1, BDS: 2 },
  lineItems: ['PO1', 'POC', 'IT1', 'LIN'],
  sections: ['CTT', 'TDS', 'HL', 'LX', 'CLM', 'CLP', 'PLB'],
  interchangeCounts: 'groups',
  references: 'repeated',
  open: (cursor, previous) => (cursor.take('ISA') ? openInterchange(cursor) : openBare(cursor, previous)),
  charset: () => undefined,
  heading(interchange, group, message) {
    const isSet = field(message, 0) === 'ST';
    const identifier = field(group, 8) || (isSet ? field(message, 3) : '');
    return {
      type: field(message, isSet ? 1 : 0),
      version: identifier.slice(0, 6),
      release: identifier.slice(6),
      agency: field(group, 7),
      sender: interchange ? field(interchange, 6) : field(group, 2),
      receiver: interchange ? field(interchange, 8) : field(group, 3),
      interchange: field(interchange, 13),
      reference: field(message, isSet ? 2 : 1),
      group: field(group, 6) || undefined,
      test: field(interchange, 15) === 'T' || undefined,
    };
  },
  details: ({ interchangeHeader, groupHeader }) => ({
    senderQualifier: field(interchangeHeader, 5),
    receiverQualifier: field(interchangeHeader, 7),
    functionalId: field(groupHeader, 1),
    groupSender: field(groupHeader, 2),
    groupReceiver: field(groupHeader, 3),
    test: String(field(interchangeHeader, 15) === 'T'),
  }),
};

/** Counts separators instead of columns, since many senders do not pad. */
function openInterchange(cursor: HeaderCursor): Opening | undefined {
  const start = cursor.start;
  const element = cursor.next();
  if (!canDelimit(element)) return undefined;
  let repeat = '';
  let version = '';
  for (let position = 1; position < ISA_ELEMENTS;) {
    const character = cursor.next();
    if (character === '') return undefined;
    if (character === element) position++;
    else if (position === 11) repeat += character;
    else if (position === 12) version += character;
  }
  const ending = readEnding(cursor, element);
  if (!ending || !/^ *\d+ *$/.test(version)) return undefined;
  const { component, terminator } = ending;
  if (Number(version) < FIRST_WITH_REPEATS || !canDelimit(repeat) || repeat === component) repeat = '';
  const syntax = syntaxOf({ component, element, repeat, release: '', terminator });
  const firstSyntax = syntaxOf({ component: '', element, repeat: '', release: '', terminator });
  return syntax && firstSyntax && { start, syntax, firstSyntax, bare: false };
}

/** ISA16 and the terminator. The first may be missing, and the second may be a line break. */
function readEnding(cursor: HeaderCursor, element: string): { component: string; terminator: string } | undefined {
  const first = cursor.nextVisible();
  if (!canDelimit(first)) return cursor.afterLineBreak ? { component: '', terminator: '\n' } : undefined;
  const second = cursor.nextVisible();
  if (canDelimit(second)) return { component: first, terminator: second };
  if (!cursor.afterLineBreak) return { component: '', terminator: first };
  const following = cursor.peek(160).replace(/[ \t]/g, '');
  const firstEnds = ['ST', 'GS', 'GE', 'IEA'].some((tag) => following.includes(first + tag + element));
  if (!firstEnds) return { component: first, terminator: '\n' };
  // By the standard the line break is the terminator here, so it stays one unless the lines are only wrapped.
  return { component: '', terminator: endsLine(cursor, first) ? `${first}\n` : first };
}

function endsLine(cursor: HeaderCursor, mark: string): boolean {
  for (let character = cursor.next(); character !== '' && !cursor.afterLineBreak; character = cursor.next()) {
    if (character === mark) return cursor.nextVisible() !== '' && cursor.afterLineBreak;
  }
  return false;
}

/** Without ISA nothing names the component separator, so composites stay whole. */
function openBare(cursor: HeaderCursor, previous: Syntax | undefined): Opening | undefined {
  const start = cursor.start;
  if (!cursor.take('ST') && !cursor.take('GS')) return undefined;
  const element = cursor.next();
  if (element === previous?.delimiters.element) return { start, syntax: previous, bare: true };
  if (!canDelimit(element) || !/^(\d{3}|[A-Z]{2})$/.test(cursor.peek(4).split(element)[0] ?? '')) return undefined;
  const terminator = findTerminator(cursor, element);
  const syntax = terminator && syntaxOf({ component: '', element, repeat: '', release: '', terminator });
  return syntax ? { start, syntax, bare: true } : undefined;
}

/** The first mark that has a tag behind it. A line break counts only if no other does. */
function findTerminator(cursor: HeaderCursor, element: string): string | undefined {
  let broken = false;
  for (let mark = cursor.next(); mark !== ''; mark = cursor.next()) {
    broken ||= cursor.afterLineBreak;
    if (mark === element || !canDelimit(mark) || '-._/'.includes(mark)) continue;
    cursor.skipBlanks();
    const [tag = '', rest] = cursor.peek(3 + element.length).split(element);
    return broken && (rest === undefined || !/^[A-Z][A-Z0-9]{1,2}$/.test(tag)) ? '\n' : mark;
  }
  return broken || cursor.afterLineBreak ? '\n' : undefined;
}
