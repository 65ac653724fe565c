import { bytesOf, CHUNK_BYTES, type Content, MemoryContent } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { decodeText } from '../../parse/text/decode.js';
import { type InspectedDocument, Malformed, malformed, type Mismatch, otherFormat, type Steps } from '../document.js';
import { requireSize, withinBudget } from '../limits.js';
import { PathInspector, type PathOptions } from '../path-inspector.js';
import { wholeText } from '../text/pieces.js';
import { compileJsonPath, type JsonPath } from './json-path.js';
import { parseExactly } from './long-integers.js';

const MOST_BYTES = 32_000_000;

export class JsonInspector extends PathInspector<JsonPath> {
  constructor(options: PathOptions) {
    super(options, compileJsonPath);
  }

  protected formatMismatch({ format }: InspectedDocument): Mismatch {
    return format === 'json' ? undefined : otherFormat(format, 'json');
  }

  protected *finds(path: JsonPath, document: InspectedDocument): Steps<boolean> {
    const value = document.shared('json', () => readValue(document.content));
    yield;
    return withinBudget(path.source, () => path.select(value).some(isFilled));
  }
}

function isFilled(value: unknown): boolean {
  return value !== null && value !== undefined && value !== '' && !(Array.isArray(value) && value.length === 0);
}

/** JSON Lines is judged by its first line, whatever its size. */
function readValue(content: Content): unknown {
  const isLarge = content.size > MOST_BYTES;
  const text = isLarge ? headOf(content) : decode(content);
  const [, firstLine] = /^([^\r\n]*[}\]])[ \t]*[\r\n]\s*[{[]/.exec(text.trimStart()) ?? [];
  const first = firstLine === undefined ? undefined : parse(firstLine);
  if (first !== undefined) return first;
  requireSize(content, MOST_BYTES, 'JSONPath');
  const whole = parse(text);
  if (whole === undefined) throw malformed('malformed-json', 'the JSON is not well-formed');
  return whole;
}

function headOf(content: Content): string {
  return wholeText(new MemoryContent(content.slice(0, 4 * CHUNK_BYTES)), undefined);
}

function decode(content: Content): string {
  try {
    return decodeText(bytesOf(content));
  } catch (error) {
    throw error instanceof FaultError ? new Malformed(error.fault) : error;
  }
}

function parse(text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    return undefined;
  }
}
