import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError, Rejection } from '../../../schemas/fault.js';
import type { Partner } from '../../../schemas/partner.js';
import type { Parser, ParseStep } from '../../../schemas/processor.js';
import { ONE_PASS_BYTES } from '../edi/limits.js';
import { encodingsBySender } from '../edi/override.js';
import { decodeChunks, type Warn } from '../text/decode.js';
import { HEAD_BYTES, markingOf, peekText } from '../text/encodings.js';
import type { TextOptions } from '../text/text-options.js';
import { declaredEncoding } from '../xml/xml-parser.js';
import type { Result, Rules } from './draft.js';
import { flatReader } from './flat-reader.js';
import { FlatRecords } from './flat-records.js';
import type { Layout } from './layout.js';
import { decodeRecord, IdocRecord } from './record.js';
import { isMarkup } from './sniff.js';
import { readControl, versionAt } from './versions.js';
import { idocVocabulary } from './vocabulary.js';
import { XmlReader } from './xml-reader.js';

export interface IdocOptions extends TextOptions {
  readonly layout?: Layout | undefined;
  readonly partners?: readonly Partner[] | undefined;
}

/** Reads flat IDocs and IDoc XML. It gives no record before the whole document has been seen. */
export function createIdocParser({ layout, encoding, strict = false, partners = [] }: IdocOptions = {}): Parser {
  const partnerEncodings = encodingsBySender(partners);

  /** One pass, a chunk to a step. A first pass builds no records. */
  function* scan(content: Content, checkOnly: boolean, warn?: Warn): Generator<Result[]> {
    const bytes = content.slice(0, HEAD_BYTES);
    const head = peekText(bytes);
    const isXml = isMarkup(head);
    const fallback = encoding ?? (isXml ? declaredEncoding(bytes) : undefined);
    const encodingOf = (sender: string): string | undefined => partnerEncodings.get(sender) ?? fallback;
    const known = encodingOf(senderOf(head));
    const isMarked = markingOf(bytes) !== undefined;
    const rules: Rules = { layout, strict, isMisread: (sender) => !isMarked && encodingOf(sender) !== known };
    const results: Result[] = [];
    const take = checkOnly ? undefined : (result: Result): void => void results.push(result);
    const reader = isXml ? new XmlReader(rules, take) : take ? flatReader(rules, take) : new FlatRecords(() => {});
    for (const piece of decodeChunks(content, known, warn)) {
      reader.write(piece);
      yield results.splice(0);
    }
    reader.close();
    yield results;
  }

  function* read(content: Content): Iterable<ParseStep> {
    const isSmall = content.size <= ONE_PASS_BYTES;
    const warnings: Fault[] = [];
    const held: Result[][] = [];
    try {
      for (const step of scan(content, !isSmall, (warning) => warnings.push(warning))) {
        if (isSmall) held.push(step);
        else yield [];
      }
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      yield new Rejection([error.fault]);
      return;
    }
    if (strict && warnings.length > 0) {
      yield new Rejection(warnings);
      return;
    }

    for (const step of isSmall ? [held.flat()] : scan(content, false)) {
      // What concerns the whole document rides on its first record.
      step.find((result) => result instanceof IdocRecord)?.warnings.unshift(...warnings.splice(0));
      yield step;
    }
  }

  return { vocabulary: idocVocabulary(layout), read, decode: decodeRecord };
}

/** The sender of a document's first IDoc. */
function senderOf(head: string): string {
  if (isMarkup(head)) return /<(?:\w+:)?SNDPRN>([^<]*)</.exec(head)?.[1]?.trim() ?? '';
  const text = head.trimStart();
  const version = versionAt(text, 0);
  const sender = version && readControl(text, version).get('SNDPRN');
  return typeof sender === 'string' ? sender : '';
}
