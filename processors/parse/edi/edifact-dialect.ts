import type { Dialect, Opening } from './dialect.js';
import { canDelimit, type HeaderCursor } from './header-cursor.js';
import { linesAreSegments } from './line-terminators.js';
import { type Delimiters, type Syntax, syntaxOf } from './syntax.js';
import { field, TERMINATOR_TEXT } from './tape.js';

const STANDARD: Delimiters = { component: ':', element: '+', repeat: '*', release: '?', terminator: "'" };
/** The defaults of level B before syntax version 4. */
const CONTROL_CODES: Delimiters = { component: '\x1f', element: '\x1d', repeat: '', release: '', terminator: '\x1c' };

const ENCODINGS = new Map(
  Object.entries({
    UNOA: 'ascii',
    UNOB: 'ascii',
    UNOC: 'iso-8859-1',
    UNOD: 'iso-8859-2',
    UNOE: 'iso-8859-5',
    UNOF: 'iso-8859-7',
    UNOG: 'iso-8859-3',
    UNOH: 'iso-8859-4',
    UNOI: 'iso-8859-6',
    UNOJ: 'iso-8859-8',
    UNOK: 'iso-8859-9',
    UNOL: 'iso-8859-15',
    UNOW: 'utf-8',
    UNOX: 'iso-2022',
    UNOY: 'utf-8',
  }),
);

export const edifact: Dialect = {
  format: 'edifact',
  name: 'EDIFACT',
  interchange: { header: 'UNB', trailer: 'UNZ', reference: 5 },
  group: { header: 'UNG', trailer: 'UNE', reference: 5 },
  message: { header: 'UNH', trailer: 'UNT', reference: 1 },
  openers: ['UNA', 'UNB', 'UNG', 'UNH'],
  signature: /UNB\xfa[A-Z]{4}\xf8\d/,
  security: { header: 'USH', trailer: 'UST' },
  services: ['USH', 'USA', 'USC', 'UST', 'USR'],
  reports: ['UCI', 'UCF', 'UCM', 'UCS', 'UCD'],
  solitary: [],
  binary: {},
  lineItems: ['LIN'],
  sections: ['UNS', 'CNT', 'CPS', 'SEQ', 'GIS', 'GEI'],
  interchangeCounts: 'groups-or-else-messages',
  references: 'repeated',
  open,
  charset(interchange) {
    const name = field(interchange, 1);
    return name === '' ? undefined : { name, encoding: ENCODINGS.get(name.toUpperCase()) };
  },
  heading: (interchange, group, message) => ({
    type: field(message, 2, 1),
    version: field(message, 2, 2),
    release: field(message, 2, 3),
    agency: field(message, 2, 4),
    sender: field(interchange || group, 2),
    receiver: field(interchange || group, 3),
    interchange: field(interchange, 5),
    reference: field(message, 1),
    group: field(group, 5) || undefined,
    test: field(interchange, 11) === '1' || undefined,
  }),
  details: ({ interchangeHeader, groupHeader, isSecured }, message) => ({
    senderQualifier: field(interchangeHeader || groupHeader, 2, 2),
    receiverQualifier: field(interchangeHeader || groupHeader, 3, 2),
    association: field(message, 2, 5),
    test: String(field(interchangeHeader, 11) === '1'),
    signed: String(isSecured || message.includes(`${TERMINATOR_TEXT}USH`)),
  }),
};

function open(cursor: HeaderCursor, previous: Syntax | undefined): Opening | undefined {
  const advised = cursor.take('UNA') ? readAdvice(cursor) : null;
  if (advised === undefined) return undefined;
  if (advised) cursor.skipBlanks();
  const start = cursor.position;
  const enveloped = cursor.take('UNB');
  if (!enveloped && !cursor.take('UNH') && !cursor.take('UNG')) return undefined;
  const element = cursor.next();
  const inherited = !advised && element === previous?.delimiters.element && !(enveloped && element === '+');
  if (inherited) return { start, syntax: previous, bare: !enveloped };

  const delimiters = advised ?? (element === CONTROL_CODES.element ? CONTROL_CODES : STANDARD);
  if (element !== delimiters.element) return undefined;
  const afterTag = cursor.position;
  const repeats = enveloped ? syntaxVersion(cursor, delimiters) >= 4 : advised !== null;
  cursor.position = afterTag;
  const syntax = syntaxOf({
    component: delimiters.component,
    element,
    repeat: repeats ? delimiters.repeat : '',
    release: delimiters.release,
    terminator:
      delimiters === STANDARD && linesAreSegments(cursor, /^[A-Z]{3}[+:']/, 'UNT+') ? '\n' : delimiters.terminator,
  });
  return syntax && { start, syntax, bare: !enveloped && !advised };
}

/** The six characters of UNA. Editors trim the space among them, and a line break may be the last. */
function readAdvice(cursor: HeaderCursor): Delimiters | undefined {
  const marks: string[] = [];
  let endsLine = false;
  while (marks.length < 6) {
    const mark = cursor.next();
    const isIndent = marks.length === 5 && (mark === ' ' || (mark === '\t' && cursor.afterLineBreak));
    if (isIndent || (mark !== ' ' && !canDelimit(mark))) {
      endsLine = cursor.afterLineBreak;
      cursor.position = cursor.start;
      break;
    }
    marks.push(mark === ' ' ? '' : mark);
  }
  const terminator = marks.length < 6 && endsLine && marks.at(-1) !== "'" ? '\n' : marks.pop();
  const [component, element, , release, repeat = ''] = marks;
  if (!component || !element || release === undefined || !terminator) return undefined;
  return { component, element, repeat, release, terminator };
}

function syntaxVersion(cursor: HeaderCursor, { component, element }: Delimiters): number {
  for (let mark = cursor.next(); mark !== '' && mark !== element; mark = cursor.next()) {
    if (mark === component) return Number(cursor.next());
  }
  return 0;
}
