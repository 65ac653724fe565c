import type { Fields } from './segment.js';

type Span = readonly [from: number, to: number];

/** Where things stand in the records of a flat file. */
export interface Version {
  readonly controlName: string;
  readonly controlLength: number;
  readonly control: ReadonlyMap<string, Span>;
  readonly name: Span;
  readonly document: Span;
  readonly number: Span;
  readonly parent: Span;
  readonly level: Span;
  readonly dataStart: number;
}

export const DATA_LENGTH = 1000;

function spansOf(lengths: string): Map<string, Span> {
  let next = 0;
  return new Map(
    [...lengths.matchAll(/(\w+):(\d+)/g)].map(([, name = '', length]) => [name, [next, (next += Number(length))]]),
  );
}

export const VERSION_4: Version = {
  controlName: 'EDI_DC40',
  controlLength: 524,
  control: spansOf(`
    TABNAM:10 MANDT:3 DOCNUM:16 DOCREL:4 STATUS:2 DIRECT:1 OUTMOD:1 EXPRSS:1 TEST:1 IDOCTYP:30 CIMTYP:30 MESTYP:30
    MESCOD:3 MESFCT:3 STD:1 STDVRS:6 STDMES:6 SNDPOR:10 SNDPRT:2 SNDPFC:2 SNDPRN:10 SNDSAD:21 SNDLAD:70
    RCVPOR:10 RCVPRT:2 RCVPFC:2 RCVPRN:10 RCVSAD:21 RCVLAD:70 CREDAT:8 CRETIM:6 REFINT:14 REFGRP:14 REFMES:14
    ARCKEY:70 SERIAL:20`),
  name: [0, 30],
  document: [33, 49],
  number: [49, 55],
  parent: [55, 61],
  level: [61, 63],
  dataStart: 63,
};

export const VERSION_3: Version = {
  controlName: 'EDI_DC',
  controlLength: 464,
  control: spansOf(`
    TABNAM:10 MANDT:3 DOCNUM:16 DOCREL:4 STATUS:2 DOCTYP:8 DIRECT:1 RCVPOR:10 RCVPRT:2 RCVPRN:10 RCVSAD:21 RCVLAD:70
    STD:1 STDVRS:6 STDMES:6 MESCOD:3 MESFCT:3 OUTMOD:1 TEST:1 SNDPOR:10 SNDPRT:2 SNDPRN:10 SNDSAD:21 SNDLAD:70
    REFINT:14 REFGRP:14 REFMES:14 ARCKEY:70 CREDAT:8 CRETIM:6 MESTYP:6 IDOCTYP:8 CIMTYP:8 RCVPFC:2 SNDPFC:2
    SERIAL:20 EXPRSS:1`),
  name: [35, 45],
  document: [13, 29],
  number: [29, 35],
  parent: [45, 51],
  level: [51, 53],
  dataStart: 55,
};

/** The version of the control record that starts here, if one does. */
export function versionAt(text: string, at: number): Version | undefined {
  if (!text.startsWith('EDI_DC', at)) return undefined;
  return text.startsWith('40', at + 6) ? VERSION_4 : VERSION_3;
}

export function readControl(text: string, { control }: Version): Fields {
  const fields: Fields = new Map();
  for (const [name, [from, to]] of control) {
    const value = text.slice(from, to).trim();
    if (value !== '') fields.set(name, value);
  }
  return fields;
}
