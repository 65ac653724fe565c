import { z } from 'zod';
import { documentInspector } from '../../../processors/inspect/document.js';
import { requireSize, withinBudget } from '../../../processors/inspect/limits.js';
import { wholeText } from '../../../processors/inspect/text/pieces.js';
import { Decimal } from '../../../processors/map/decimal.js';
import type { MappingFunction, Parameter } from '../../../processors/map/functions/definition.js';
import type { Value } from '../../../processors/map/runtime/value.js';
import { decodeText } from '../../../processors/parse/text/decode.js';
import { isMap } from '../../../schemas/check-options.js';
import type { Component } from '../../../schemas/component.js';
import { bytesOf, type Content, MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Inspector, Part, Preparser } from '../../../schemas/processor.js';
import type { CustomDocument } from './toolkit.js';
import { call, faultOf, type UserCode, withinDeadline, wrongResult } from './user-code.js';

const MOST_BYTES = 64_000_000;
const MOST_ARGUMENTS = 8;
const PREPARSER_MS = 60_000;

export function toInspector(code: UserCode): Component<Inspector> {
  return {
    kind: code.name,
    summary: code.label,
    options: z.unknown(),
    create: (options) =>
      documentInspector((inspected) => {
        const { content, fileName } = inspected;
        // It is shown every file in the inbox, so one that is not text must not make `text` fail.
        const text = (): string => inspected.shared('text undefined', () => wholeText(content, undefined));
        const document = documentOf(code, content, fileName, text);
        const answer = withinBudget(code.label, () => call(code, [document, options]));
        if (typeof answer !== 'boolean') throw wrongResult(code, answer, 'true or false');
        return answer ? undefined : `${code.label} returned false`;
      }),
  };
}

export function toPreparser(code: UserCode): Component<Preparser> {
  return {
    kind: code.name,
    summary: code.label,
    options: z.unknown(),
    create: (options) => ({
      async preparse({ content, fileName }) {
        const document = documentOf(code, content, fileName, () => decodeText(bytesOf(content)));
        try {
          const started = withinBudget(code.label, () => call(code, [document, options]), PREPARSER_MS);
          const parts = [await withinDeadline(started, PREPARSER_MS)].flat();
          if (parts.length === 0) throw wrongResult(code, parts, 'at least one part');
          return parts.map((part) => partOf(code, part, fileName));
        } catch (error) {
          return new Rejection([faultOf(error, code).fault]);
        }
      },
    }),
  };
}

export function toFunction(code: UserCode): MappingFunction {
  // `length` counts the parameters before the first with a default. How many follow cannot be known.
  const { length } = code.run;
  const parameters = Array.from({ length: Math.max(length, MOST_ARGUMENTS) }, (_, index): Parameter => ({
    name: String.fromCharCode(97 + index),
    type: 'text',
    optional: index >= length,
  }));
  return {
    name: code.name,
    summary: code.label,
    parameters,
    returns: 'any',
    implementation(...args: unknown[]): Value {
      const given = args.slice(0, parameters.length);
      while (given.length > 0 && given.at(-1) === undefined) given.pop();
      const result = call(code, given);
      if (result === null || result === undefined) return undefined;
      if (typeof result === 'string' || typeof result === 'boolean') return result;
      const isNumber = typeof result === 'number' || typeof result === 'bigint';
      const number = isNumber ? Decimal.parse(String(result)) : undefined;
      if (number === undefined) throw wrongResult(code, result, 'text, a finite number, a boolean or nothing');
      return number;
    },
  };
}

/** Bytes are copied, since the original is what a dead letter keeps. */
function documentOf(
  code: UserCode,
  content: Content,
  fileName: string | undefined,
  read: () => string,
): CustomDocument {
  let bytes: Buffer | undefined;
  let text: string | undefined;
  const check = (): void => requireSize(content, MOST_BYTES, code.label, 'Read it in pieces, with slice(start, end).');
  return {
    fileName,
    size: content.size,
    get bytes() {
      check();
      return (bytes ??= Buffer.from(bytesOf(content)));
    },
    get text() {
      check();
      return (text ??= read());
    },
    slice(start = 0, end = content.size) {
      const within = (at: number): number => Math.max(0, Math.min(at < 0 ? content.size + at : at, content.size));
      return Buffer.from(content.slice(within(start), Math.max(within(start), within(end))));
    },
  };
}

function partOf(code: UserCode, part: unknown, documentName: string | undefined): Part {
  const { content, fileName = documentName } = isMap(part) && !(part instanceof Uint8Array) ? part : { content: part };
  const isContent = typeof content === 'string' || content instanceof Uint8Array;
  if (!isContent || (fileName !== undefined && typeof fileName !== 'string')) {
    throw wrongResult(code, part, 'text, bytes, { content, fileName }, or a list of these');
  }
  return { content: new MemoryContent(Buffer.from(content)), fileName };
}
