import type { Members } from '../tree/tree-node.js';
import { MOST_VALUES } from '../tree/whole-document.js';
import { attributesOf, localName, namespaceOf, TreeBuilder } from './tree-builder.js';
import { XmlScanner } from './xml-scanner.js';

export { TEXT } from './tree-builder.js';

export interface XmlDocument {
  readonly data: Members;
  /** The root element's namespace. */
  readonly namespace: string | undefined;
  /** The names of an element's children, where grouping them by name would lose their order. */
  readonly order: ReadonlyMap<Members, readonly string[]>;
}

/** Reads well-formed XML into a tree of local names and text, or throws a located `FaultError`. */
export function readXml(text: string): XmlDocument {
  const builder = new TreeBuilder();
  let namespace: string | undefined;
  let values = 0;
  const scanner: XmlScanner = new XmlScanner({
    open(name, attributes) {
      if (values === 0) namespace = namespaceOf(name, [attributes]);
      const members = attributesOf(attributes);
      values += 1 + (members?.size ?? 0);
      if (values > MOST_VALUES) scanner.fail('too-large', `there are more than ${MOST_VALUES} elements and attributes`);
      builder.open(localName(name), members);
    },
    close: () => builder.close(),
    text: (piece) => builder.text(piece),
  });
  scanner.write(text);
  scanner.close();
  return { data: builder.data, namespace, order: builder.order };
}
