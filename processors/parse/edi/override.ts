import { ConfigError } from '../../../schemas/config-error.js';
import type { Partner } from '../../../schemas/partner.js';
import { canonicalEncoding, codePages } from '../text/encodings.js';

export const UTF8 = 'utf-8';
export const LATIN1 = 'iso-8859-1';

/** Whether two bytes are one character. */
export type Pairing = (lead: number, trail: number) => boolean;

/** The charset that a profile or a partner names. */
export interface Override {
  readonly encoding: string;
  /** ASCII is not itself in it, so the document is decoded before it is scanned. */
  readonly decodeFirst?: boolean;
  /** For characters of several bytes, of which the second may look like a delimiter. */
  readonly pairing?: Pairing;
}

export function overrideOf(name: string): Override {
  if (/^utf-?8$/i.test(name)) return { encoding: UTF8 };
  if (/^(latin-?1|iso-?8859-?1)$/i.test(name)) return { encoding: LATIN1 };
  const encoding = canonicalEncoding(name).toLowerCase();
  const isKnown: boolean = codePages().encodingExists(encoding);
  if (!isKnown || /^(base64|hex)$/.test(encoding)) {
    const hint = 'use a name such as utf-8, iso-8859-15, windows-1252 or cp850';
    throw new ConfigError([{ path: ['encoding'], message: `unknown encoding "${name}"`, hint }]);
  }
  const everyByte = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const text = codePages().decode(everyByte, encoding);
  if (!text.startsWith(everyByte.toString('latin1', 0, 0x80))) return { encoding, decodeFirst: true };
  return text.length === 256 ? { encoding } : { encoding, pairing: pairingOf(encoding) };
}

function pairingOf(encoding: string): Pairing {
  const known = new Map<number, boolean>();
  return (lead, trail) => {
    let isPair = known.get((lead << 8) | trail);
    if (isPair === undefined) {
      isPair = /^[^\ufffd]$/u.test(codePages().decode(Buffer.of(lead, trail), encoding));
      known.set((lead << 8) | trail, isPair);
    }
    return isPair;
  };
}

/** The encoding of each id whose partner has one. */
export function encodingsBySender(partners: readonly Partner[]): Map<string, string> {
  return new Map(
    partners.flatMap(({ ids, encoding }) =>
      encoding === undefined ? [] : Object.values(ids).flatMap((each) => each.map((id) => [id, encoding] as const)),
    ),
  );
}
