import { z } from 'zod';
import { defineInspector } from '../../schemas/define.js';
import { allowedValues, EnvelopeInspector, VALUES_SUMMARY } from './envelope-inspector.js';

const CONTROL_FIELDS = `TABNAM MANDT DOCNUM DOCREL STATUS DIRECT OUTMOD EXPRSS TEST DOCTYP IDOCTYP CIMTYP MESTYP MESCOD
  MESFCT STD STDVRS STDMES SNDPOR SNDPRT SNDPFC SNDPRN SNDSAD SNDLAD RCVPOR RCVPRT RCVPFC RCVPRN RCVSAD RCVLAD CREDAT
  CRETIM REFINT REFGRP REFMES ARCKEY SERIAL`.split(/\s+/);

export const idocInspector = defineInspector({
  kind: 'idoc',
  summary: `Accepts an IDoc, flat or in XML, by its control record. ${VALUES_SUMMARY}`,
  options: z.strictObject({
    type: allowedValues('The message type in MESTYP, such as ORDERS.'),
    sender: allowedValues('The sender’s partner number in SNDPRN.'),
    receiver: allowedValues('The receiver’s partner number in RCVPRN.'),
    release: allowedValues('The SAP release in DOCREL. Several may be separated by ";".'),
    ...Object.fromEntries(CONTROL_FIELDS.map((name) => [name, allowedValues(`The control record’s ${name}.`)])),
  }),
  create: (options, context) =>
    new EnvelopeInspector('idoc', options, context, { release: ({ details }) => [details?.DOCREL ?? ''] }),
});
