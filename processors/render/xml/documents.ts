import { FaultError, Rejection } from '../../../schemas/fault.js';
import type { Renderer } from '../../../schemas/processor.js';
import type { Tree } from '../../../schemas/tree.js';
import { readJson } from '../../parse/json/read-json.js';
import { ElementBuilder } from './element.js';
import { writeWithNamespaces } from './namespace-writer.js';
import { writePlain } from './plain-writer.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Turns mapped records into XML documents. */
export class XmlDocuments implements Renderer {
  readonly contentType = 'application/xml';
  readonly extension = 'xml';

  constructor(private readonly root: string | undefined) {}

  one(mapped: string): string | Rejection {
    const xml = write(mapped, '\n', this.root, undefined);
    return xml instanceof Rejection ? xml : `${DECLARATION}${xml}\n`;
  }

  *many(records: Iterable<string>): Iterable<string | Rejection> {
    const root = this.root ?? 'records';
    yield `${DECLARATION}<${root}>`;
    let record = 0;
    for (const mapped of records) {
      record++;
      const xml = write(mapped, '\n  ', undefined, 'record');
      if (xml instanceof Rejection) {
        yield xml.within({ record });
        return;
      }
      yield `\n  ${xml}`;
    }
    yield `\n</${root}>\n`;
  }
}

/** One record as one element: inside `wrapper`, else as its own top element, else inside `fallback`. */
function write(
  mapped: string,
  newline: string,
  wrapper: string | undefined,
  fallback: string | undefined,
): string | Rejection {
  try {
    const tree = readJson(mapped);
    const top = wrapper === undefined ? topElementOf(tree) : undefined;
    const [name, content] = top ?? [wrapper ?? fallback, tree];
    if (name === undefined) {
      const hint = 'put the mapping under one key, or name an element to go around it: xml: { root: Name }';
      return Rejection.of('no-top-element', 'XML needs exactly one top element', {}, hint);
    }
    const builder = new ElementBuilder(top === undefined);
    const element = builder.element(name, content, newline);
    return builder.usesNamespaces ? writeWithNamespaces(element, builder) : writePlain(element);
  } catch (error) {
    if (error instanceof FaultError) return new Rejection([error.fault]);
    throw error;
  }
}

function topElementOf(tree: Tree): readonly [string, Tree] | undefined {
  const [only] = tree instanceof Map && tree.size === 1 ? tree : [];
  return only && !Array.isArray(only[1]) && only[0] !== '$value' && !only[0].startsWith('@') ? only : undefined;
}
