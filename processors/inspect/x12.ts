import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, EnvelopeInspector, flag, type Spellings, VALUES_SUMMARY } from './envelope-inspector.js';

/** People write a version as 004010, as 4010, or as all of GS08. */
const version: Spellings = ({ version, release }) => [version, version.replace(/^0+/, ''), version + release];

export const x12Inspector = defineInspector({
  kind: 'x12',
  summary: `Accepts an X12 transaction set by its envelope. ${VALUES_SUMMARY}`,
  options: z.strictObject({
    type: allowedValues('The transaction set in ST01, such as 850.'),
    version: allowedValues('The version in GS08: 004010, 4010, or with its suffix, 005010X222A1.'),
    release: allowedValues('What follows the version in GS08, such as X222A1. Several may be separated by ";".'),
    agency: allowedValues('The responsible agency in GS07, such as X.'),
    sender: allowedValues('The sender in ISA06, without its padding.'),
    senderQualifier: allowedValues('The qualifier of the sender in ISA05, such as ZZ.'),
    receiver: allowedValues('The receiver in ISA08, without its padding.'),
    receiverQualifier: allowedValues('The qualifier of the receiver in ISA07.'),
    functionalId: allowedValues('The functional group in GS01, such as PO.'),
    groupSender: allowedValues('The application sender in GS02.'),
    groupReceiver: allowedValues('The application receiver in GS03.'),
    test: flag('Whether ISA15 marks the interchange as a test.'),
  }),
  create: (options, context) => new EnvelopeInspector('x12', options, context, { version }),
});
