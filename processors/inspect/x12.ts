import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, envelopeInspector, type Spellings } from './envelope-inspector.js';

/** People write a version as 004010, as 4010 (which is also what YAML makes of 004010), or as all of GS08. */
const spellings: Spellings = (envelope, field) => {
  const { version, release } = envelope;
  return field === 'version' ? [version, version.replace(/^0+/, ''), version + release] : [envelope[field]];
};

export const x12Inspector = defineInspector({
  kind: 'x12',
  summary: 'Accepts an X12 transaction set by its envelope. Each key takes a value or a list, with * as a wildcard.',
  options: z.strictObject({
    type: allowedValues('The transaction set in ST01, such as 850.'),
    version: allowedValues('The version in GS08: 004010, 4010, or with its suffix, 005010X222A1.'),
    release: allowedValues('What follows the version in GS08, such as X222A1. Several may be separated by ";".'),
    agency: allowedValues('The responsible agency in GS07, such as X.'),
    sender: allowedValues('The sender in ISA06, without its padding.'),
    receiver: allowedValues('The receiver in ISA08, without its padding.'),
  }),
  create: (options) => envelopeInspector('x12', options, spellings),
});
