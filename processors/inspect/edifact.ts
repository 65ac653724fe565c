import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, EnvelopeInspector, flag, type Spellings, VALUES_SUMMARY } from './envelope-inspector.js';

const ush: Spellings = ({ details }) => [details?.signed === 'true' ? 'present' : 'absent'];
const USH_STATES = { possible: undefined, no: 'absent', mandatory: 'present' };

export const edifactInspector = defineInspector({
  kind: 'edifact',
  summary: `Accepts an EDIFACT message by its envelope. ${VALUES_SUMMARY}`,
  options: z.strictObject({
    type: allowedValues('The message type in UNH, such as ORDERS.'),
    version: allowedValues('The version in UNH, such as D.'),
    release: allowedValues('The release in UNH, such as 96A. Several may be separated by ";".'),
    agency: allowedValues('The controlling agency in UNH, such as UN.'),
    association: allowedValues('The association’s code in UNH, such as EAN008.'),
    sender: allowedValues("The sender's identification in UNB, without its qualifier."),
    senderQualifier: allowedValues('The qualifier of the sender in UNB, such as 14.'),
    receiver: allowedValues("The recipient's identification in UNB, without its qualifier."),
    receiverQualifier: allowedValues('The qualifier of the recipient in UNB.'),
    test: flag('Whether UNB marks the interchange as a test.'),
    ush: z
      .preprocess(
        (value) => (typeof value === 'string' ? value.toLowerCase() : value),
        z.enum(['possible', 'no', 'mandatory']),
      )
      .default('possible')
      .describe('Whether the message may, must not or must be signed, which a USH segment shows.'),
  }),
  create: (options, context) =>
    new EnvelopeInspector('edifact', { ...options, ush: USH_STATES[options.ush] }, context, { ush }),
});
