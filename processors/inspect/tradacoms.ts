import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, EnvelopeInspector, type Spellings, VALUES_SUMMARY } from './envelope-inspector.js';

/** The detail message of each kind of file, by its header message. */
const DETAILS = new Map([
  ['ACKHDR', 'ACKMNT'],
  ['AVLHDR', 'AVLDET'],
  ['CORHDR', 'CORDER'],
  ['CREHDR', 'CREDIT'],
  ['DELHDR', 'DELIVR'],
  ['DLCHDR', 'DLCDET'],
  ['INVFIL', 'INVOIC'],
  ['ORDHDR', 'ORDERS'],
  ['PRIHDR', 'PRIINF'],
  ['PROHDR', 'PROINF'],
  ['SRMHDR', 'SRMINF'],
  ['UTLHDR', 'UTLBIL'],
]);

export function opensFile(type: string): boolean {
  return type.endsWith('HDR') || type.endsWith('FIL');
}

const file: Spellings = ({ type }, { fileHeader = type }) => [fileHeader, DETAILS.get(fileHeader) ?? fileHeader];

export const tradacomsInspector = defineInspector({
  kind: 'tradacoms',
  summary: `Accepts a Tradacoms message by its envelope. ${VALUES_SUMMARY}`,
  options: z.strictObject({
    file: allowedValues('A kind of file, such as ORDERS or ORDHDR: its header, its details and its trailers.'),
    type: allowedValues('The message type in MHD, such as ORDERS, without the header and trailer messages.'),
    version: allowedValues('The version in MHD, such as 9.'),
    sender: allowedValues('The sender’s code in STX.'),
    senderName: allowedValues('The sender’s name in STX.'),
    receiver: allowedValues('The recipient’s code in STX.'),
    receiverName: allowedValues('The recipient’s name in STX.'),
    application: allowedValues('The application reference in STX, such as ORDHDR.'),
    priority: allowedValues('The transmission’s priority code in STX, such as B.'),
  }),
  create: (options, context) => new EnvelopeInspector('tradacoms', options, context, { file }),
});
