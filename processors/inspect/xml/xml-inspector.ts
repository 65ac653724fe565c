import { FaultError } from '../../../schemas/fault.js';
import { opensMarkup } from '../../parse/sniff-text.js';
import { HEAD_BYTES } from '../../parse/text/encodings.js';
import { type InspectedDocument, type Mismatch, otherFormat, type Steps } from '../document.js';
import { withinBudget } from '../limits.js';
import { PathInspector, type PathOptions } from '../path-inspector.js';
import { PathScan } from './path-scan.js';
import type { Naming } from './simple-path.js';
import { readTree } from './xml-tree.js';
import { compileXPath, type XPathQuery } from './xpath-query.js';

export class XmlInspector extends PathInspector<XPathQuery> {
  constructor(
    options: PathOptions,
    private readonly naming: Naming,
  ) {
    super(options, (source, path) => compileXPath(source, path, naming));
  }

  protected formatMismatch({ format, content }: InspectedDocument): Mismatch {
    const isXml = format === 'xml' || (format === 'idoc' && opensMarkup(content.slice(0, HEAD_BYTES)));
    return isXml ? undefined : otherFormat(format, 'xml');
  }

  protected *finds(query: XPathQuery, document: InspectedDocument): Steps<boolean> {
    if (query.simple) return yield* scanOf(document).finds(query.simple);
    const tree = document.shared('xml tree', () => readTree(document.content));
    yield;
    return withinBudget(query.source, () => {
      try {
        return query.holdsIn(tree);
      } catch (error) {
        // A value of the wrong type, as in a[count(1)], shows only once a document leads there.
        const message = `${query.source} cannot be worked out: ${(error as Error).message}`;
        throw new FaultError({ code: 'bad-expression', message, place: {} });
      }
    });
  }

  protected override advice({ simple }: XPathQuery, document: InspectedDocument): string | undefined {
    const root = simple && scanOf(document).root;
    if (!root) return undefined;
    const { namespaces, seesThrough } = this.naming;
    const isHidden = !seesThrough && root.namespace !== '' && !Object.values(namespaces).includes(root.namespace);
    const namespace = isHidden
      ? ` in the namespace ${root.namespace.slice(0, 200)}, which fast: true sees through`
      : '';
    return ` (the root is ${root.localName.slice(0, 80)}${namespace})`;
  }
}

function scanOf(document: InspectedDocument): PathScan {
  return document.shared('xml paths', () => {
    const queries = document.inspectors.flatMap((inspector) =>
      inspector instanceof XmlInspector ? [...inspector.mandatory, ...inspector.optional] : [],
    );
    return new PathScan(
      document.content,
      queries.flatMap(({ simple }) => simple ?? []),
    );
  });
}
