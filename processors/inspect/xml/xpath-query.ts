import { ConfigError, type ConfigPath, suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import { XML_NAMESPACE } from './read-elements.js';
import { type Naming, type SimplePath, toSimplePath } from './simple-path.js';
import { ELEMENT, XmlNode } from './xml-tree.js';
import { type Expression, type ParsedXPath, type Step, xpath } from './xpath-library.js';

export interface XPathQuery {
  readonly source: string;
  /** Set if the expression can be decided as the document streams by. */
  readonly simple: SimplePath | undefined;
  holdsIn(tree: XmlNode): boolean;
}

/** XPath 1.0's functions, with the least and the most arguments. */
const FUNCTIONS = new Map(
  Object.entries({
    '0 0': 'last position true false',
    '0 1': 'local-name namespace-uri name string string-length normalize-space number',
    '1 1': 'count id boolean not lang sum floor ceiling round',
    '2 2': 'starts-with contains substring-before substring-after',
    '2 3': 'substring',
    '3 3': 'translate',
    '2 999': 'concat',
  }).flatMap(([range, names]) => names.split(' ').map((name) => [name, range.split(' ').map(Number)] as const)),
);

export function compileXPath(source: string, path: ConfigPath, given: Naming): XPathQuery {
  const naming = { ...given, namespaces: { ...given.namespaces, xml: XML_NAMESPACE } };
  const { namespaces, seesThrough } = naming;
  const refuse = (message: string, hint?: string): never => {
    throw new ConfigError([{ path, message, hint }]);
  };

  const visitStep = ({ axis, nodeTest, predicates }: Step): void => {
    const { type, prefix, localName } = nodeTest;
    if (prefix && !Object.hasOwn(namespaces, prefix)) {
      const hint = `bind it with namespaces: { ${prefix}: … }, or leave prefixes out and set fast: true`;
      refuse(`the prefix ${quote(prefix)} has no namespace`, hint);
    }
    if (type === xpath.NodeTest.COMMENT || type === xpath.NodeTest.PI) {
      refuse('comments and processing instructions are not read', 'the text inspector sees them');
    }
    const isOfElements = axis !== xpath.Step.ATTRIBUTE && axis !== xpath.Step.NAMESPACE;
    if (seesThrough && isOfElements && type === xpath.NodeTest.NAMETESTQNAME && !prefix) {
      nodeTest.matches = (node) => node.nodeType === ELEMENT && node.localName === localName;
    }
    predicates.forEach(visit);
  };

  // The library finds these mistakes only when a document leads it there.
  const visit = (expression: Expression | undefined): void => {
    if (expression === undefined) return;
    const { functionName: name, arguments: args = [], filterPredicates = [] } = expression;
    if (expression.variable !== undefined) refuse('there are no variables here');
    if (name !== undefined) {
      const [least = 0, most = 0] =
        FUNCTIONS.get(name) ?? refuse(`XPath 1.0 has no function ${quote(name)}`, suggest(name, [...FUNCTIONS.keys()]));
      if (args.length < least || args.length > most) refuse(`${name}() does not take ${args.length} arguments`);
    }
    [expression.lhs, expression.rhs, expression.filter, ...args, ...filterPredicates].forEach(visit);
    expression.locationPath?.steps.forEach(visitStep);
  };

  let parsed: ParsedXPath;
  try {
    parsed = xpath.parse(source);
  } catch {
    return refuse('this is not XPath 1.0', "an expression looks like /ORDERS/ORDER[@type='standard']");
  }
  visit(parsed.expression.expression);
  const holdsIn = (node: XmlNode): boolean => parsed.evaluateBoolean({ node, namespaces });
  try {
    holdsIn(XmlNode.document());
  } catch (error) {
    refuse(`this expression cannot be worked out: ${(error as Error).message}`);
  }
  return { source, simple: toSimplePath(parsed.expression.expression, naming), holdsIn };
}
