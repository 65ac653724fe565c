import type { Content } from '../../schemas/content.js';
import { Rejection } from '../../schemas/fault.js';
import { EMPTY_DOCUMENT } from './empty-document.js';
import { HEAD_BYTES, peekText } from './text/encodings.js';

interface ForeignFormat {
  /** Matches the first bytes, in hexadecimal. */
  readonly signature: RegExp;
  readonly name: string;
  readonly hint?: string;
}

const UNPACK = 'Unpack it, and send the files inside.';
const UNZIP = 'A profile unpacks it with `preparse: [unzip]`.';
const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  { signature: /^255044462d/, name: 'a PDF', hint: 'Read it with `parse: pdf`, or with the `pdf` preparser.' },
  { signature: /^504b0[35]0[46]/, name: 'a zip archive or an Office file', hint: `${UNZIP} Save a workbook as CSV.` },
  { signature: /^1f8b/, name: 'a gzip archive', hint: UNZIP },
  { signature: /^425a683.3141/, name: 'a bzip2 archive', hint: UNPACK },
  { signature: /^(377abcaf|526172211a|fd377a585a|28b52ffd)/, name: 'a compressed archive', hint: UNPACK },
  { signature: /^d0cf11e0/, name: 'an Office file', hint: 'Save a workbook as CSV.' },
  { signature: /^(89504e47|ffd8ff|474946383[79]61|49492a00|4d4d002a)/, name: 'an image' },
  { signature: /^2d2d2d2d2d424547494e20/, name: 'signed or encrypted', hint: 'Send the content itself.' },
  {
    signature: /^(c9e2c1|e4d5c[128]|e2e3e77e)/,
    name: 'EDI in EBCDIC',
    hint: 'Transfer it in text mode, or convert it to UTF-8.',
  },
];

export const SIGNATURE_BYTES = 16;

/** Names a well-known kind of file that no parser reads. */
export function rejectForeignFormat(head: Buffer): Rejection | undefined {
  const hex = head.toString('hex', 0, SIGNATURE_BYTES);
  const foreign = FOREIGN_FORMATS.find(({ signature }) => signature.test(hex));
  return (
    foreign && Rejection.of('unknown-format', `the document is ${foreign.name}, which cannot be read`, {}, foreign.hint)
  );
}

/** Says why a document in which no format was detected cannot be read. */
export function rejectUnknownFormat(content: Content): Rejection {
  const head = content.slice(0, HEAD_BYTES);
  if (content.size <= HEAD_BYTES && !/\S/.test(peekText(head))) return new Rejection([EMPTY_DOCUMENT]);
  const hint =
    'Fixed width, plain text and CSV with one column or another delimiter are named in the profile: `parse: { csv: {} }`.';
  const message = 'the document does not look like EDIFACT, X12, Tradacoms, IDoc, XML, JSON, CSV or PDF';
  return rejectForeignFormat(head) ?? Rejection.of('unknown-format', message, {}, hint);
}
