import { suggest } from '../../../schemas/config-error.js';
import type { Vocabulary } from '../../../schemas/vocabulary.js';
import type { Layout } from './layout.js';
import { isSegmentName, namesOf } from './segment.js';
import { VERSION_4 } from './versions.js';

const CONTROL_FIELDS = [...VERSION_4.control.keys(), 'DOCTYP'];

/** A misspelt field would be empty, so it is caught wherever the fields are known. */
export function idocVocabulary(layout: Layout | undefined): Vocabulary {
  const layoutOf = (segment: string): readonly string[] | undefined =>
    namesOf(segment).flatMap((name) => layout?.get(name) ?? [])[0]?.names;
  return {
    objectionTo(step, owner) {
      if (owner === undefined || step === '*') return undefined;
      const fields = owner.startsWith('EDI_DC') ? CONTROL_FIELDS : layoutOf(owner);
      if (!fields) return undefined;
      if (typeof step === 'number') return { message: `the fields of ${owner} go by name`, hint: suggest('', fields) };
      if (fields.includes(step) || isSegmentName(step) || layoutOf(step)) return undefined;
      return { message: `${owner} has no field "${step}" in its layout`, hint: suggest(step, fields) };
    },
    mayHold: () => true,
    isGroup: () => false,
  };
}
