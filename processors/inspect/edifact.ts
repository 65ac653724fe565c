import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, envelopeInspector } from './envelope-inspector.js';

export const edifactInspector = defineInspector({
  kind: 'edifact',
  summary: 'Accepts an EDIFACT message by its envelope. Each key takes a value or a list, with * as a wildcard.',
  options: z.strictObject({
    type: allowedValues('The message type in UNH, such as ORDERS.'),
    version: allowedValues('The version in UNH, such as D.'),
    release: allowedValues('The release in UNH, such as 96A. Several may be separated by ";".'),
    agency: allowedValues('The controlling agency in UNH, such as UN.'),
    sender: allowedValues("The sender's identification in UNB, without its qualifier."),
    receiver: allowedValues("The recipient's identification in UNB, without its qualifier."),
  }),
  create: (options) => envelopeInspector('edifact', options),
});
