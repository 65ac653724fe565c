import { edifact } from '../../../../processors/parse/edi/edifact-dialect.js';
import { EdiParser } from '../../../../processors/parse/edi/parser.js';
import { tradacoms } from '../../../../processors/parse/edi/tradacoms-dialect.js';
import { x12 } from '../../../../processors/parse/edi/x12-dialect.js';
import type { EdiOptions } from '../../../../processors/parse/edi/options.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { Rejection } from '../../../../schemas/fault.js';
import type { ParsedRecord } from '../../../../schemas/record.js';

export type EdiFormat = 'edifact' | 'x12' | 'tradacoms';
export type ReadOptions = EdiOptions & { chunk?: number };

export const ISA =
  'ISA*00*          *00*          *ZZ*HARBOUR        *ZZ*NORTH          *260312*0915*^*00501*000000905*0*P*>~';
export const GS = 'GS*PO*HARBOURAPP*NORTHAPP*20260312*0915*77*X*005010X220A1~';

export const unb = (syntax = 'UNOC:3', reference = '42') => `UNB+${syntax}+SHOP:14+MILL:14+260312:0915+${reference}'`;

export const message = (body = "BGM+220+PO-1'", reference = '1', count = body.split(/(?<!\?)'/).length + 1) =>
  `UNH+${reference}+ORDERS:D:96A:UN'${body}UNT+${count}+${reference}'`;

export const interchange = (body?: string, syntax?: string) => `${unb(syntax)}${message(body)}UNZ+1+42'`;

export const x12Interchange = (body = 'BEG*00*SA*PO-1~', count = body.split('~').length + 1) =>
  `${ISA}${GS}ST*850*0001~${body}SE*${count}*0001~GE*1*77~IEA*1*000000905~`;

export const STX = "STX=ANA:1+5011:SHOP+5022:MILL+260312:091500+42+PASS+ORDHDR+B'";

export const tradacomsMessage = (body = "ORD=PO-1'", number = 1, count = body.split(/(?<!\?)'/).length + 1) =>
  `MHD=${number}+ORDERS:9'${body}MTR=${count}'`;

export const transmission = (body?: string) => `${STX}${tradacomsMessage(body)}END=1'`;

export const latin1 = (text: string) => Buffer.from(text, 'latin1');

export const parserOf = (format: EdiFormat, options?: EdiOptions) =>
  new EdiParser({ edifact, x12, tradacoms }[format], options);

/** All that a document gives. Text stands for its UTF-8. */
export function read(format: EdiFormat, input: string | Buffer, { chunk, ...options }: ReadOptions = {}) {
  const steps = [...parserOf(format, options).read(new MemoryContent(Buffer.from(input), chunk))];
  const results = steps.flatMap((step) => (step instanceof Rejection ? [] : step));
  const records = results.filter((result): result is ParsedRecord => !(result instanceof Rejection));
  return {
    steps,
    records,
    refused: steps.find((step) => step instanceof Rejection)?.faults[0],
    rejected: results.filter((result) => result instanceof Rejection),
    json: records.map((record) => JSON.parse(record.json().toString())),
    /** Of each record its warnings' codes, and of each rejection its faults' codes behind a `!`. */
    codes: results.map((result) =>
      result instanceof Rejection
        ? `!${result.faults.map(({ code }) => code)}`
        : result.warnings.map(({ code }) => code).join(),
    ),
  };
}

/** The segments between the header and the trailer of the only message. */
export function bodyOf(format: EdiFormat, input: string | Buffer, options?: ReadOptions) {
  const { json, refused, codes } = read(format, input, options);
  if (json.length !== 1) throw new Error(`not one record: ${refused?.message ?? codes}`);
  return json[0].segments.slice(1, -1);
}
