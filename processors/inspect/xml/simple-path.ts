import { isDeclaration, type Tag } from './read-elements.js';
import { type Expression, type Step, xpath } from './xpath-library.js';

/** How an expression's names meet a document's. */
export interface Naming {
  readonly namespaces: Readonly<Record<string, string>>;
  /** Whether an element name without a prefix matches in any namespace. */
  readonly seesThrough: boolean;
}

type TagTest = (tag: Tag) => boolean;

/** A way down from the root, each step of which is decided by a start tag. */
export interface SimplePath {
  readonly steps: { readonly isDeep: boolean; readonly tests: TagTest[] }[];
  /** What the last element must hold: a text node of its own, or else all its text. */
  text?: { readonly isOwn: boolean; readonly equals: string | undefined };
}

/** The steps that a path has reached are the bits of one integer. */
const MOST_STEPS = 30;

const { Step: AXIS, NodeTest: TEST } = xpath;

/** Undefined if the expression needs the whole tree. */
export function toSimplePath(expression: Expression, naming: Naming): SimplePath | undefined {
  const path: SimplePath = { steps: [] };
  return extend(path, expression, naming, true) && path.steps.length > 0 && path.steps.length <= MOST_STEPS
    ? path
    : undefined;
}

/** Adds `a/b` or `a/b = 'text'`. At the end of a path, the predicate `[b]` finds something just when `/b` does. */
function extend(path: SimplePath, expression: Expression, naming: Naming, isTop: boolean): boolean {
  const [subject, equals] = comparisonOf(expression);
  if (subject.filter || !subject.locationPath || (subject.locationPath.absolute && !isTop)) return false;
  const { steps } = subject.locationPath;
  let isDeep = false;
  for (const [index, step] of steps.entries()) {
    const { axis, nodeTest, predicates } = step;
    const isLast = index === steps.length - 1;
    if (nodeTest.type === TEST.NODE && predicates.length === 0 && axis === AXIS.SELF) continue;
    if (nodeTest.type === TEST.NODE && predicates.length === 0 && axis === AXIS.DESCENDANTORSELF) {
      isDeep = true;
    } else if (axis === AXIS.CHILD && nodeTest.type <= TEST.NAMETESTQNAME) {
      const found = predicates.map((predicate) => tagTest(predicate, naming));
      const tests = found.filter((test) => test !== undefined);
      path.steps.push({ isDeep, tests: [nameTest(step, naming), ...tests] });
      isDeep = false;
      const [other, second] = predicates.filter((_, position) => found[position] === undefined);
      if (other) return isLast && !second && equals === undefined && extend(path, other, naming, false);
    } else {
      const element = path.steps.at(-1);
      if (!element || !isLast || isDeep || predicates.length > 0) return false;
      if (axis === AXIS.CHILD && nodeTest.type === TEST.TEXT) path.text = { isOwn: true, equals };
      else if (isAttribute(step)) element.tests.push(attributeTest(step, equals, naming));
      else return false;
      return true;
    }
  }
  if (equals !== undefined) path.text = { isOwn: false, equals };
  return !isDeep;
}

function comparisonOf(expression: Expression): [subject: Expression, equals?: string] {
  const { lhs, rhs } = expression;
  const literal = rhs?.filter?.str;
  return literal !== undefined && lhs && expression instanceof xpath.EqualsOperation ? [lhs, literal] : [expression];
}

/** A predicate that a start tag decides: `@a`, `@a = 'x'`, `local-name() = 'x'`, and these joined by `and`. */
function tagTest(predicate: Expression, naming: Naming): TagTest | undefined {
  const { lhs, rhs } = predicate;
  const isAnd: boolean = predicate instanceof xpath.AndOperation;
  if (isAnd && lhs && rhs) {
    const [left, right] = [tagTest(lhs, naming), tagTest(rhs, naming)];
    return left && right && ((tag) => left(tag) && right(tag));
  }
  const [{ filter, locationPath }, equals] = comparisonOf(predicate);
  if (filter) {
    if (equals === undefined || locationPath || filter.arguments?.length !== 0) return undefined;
    if (filter.functionName === 'local-name') return (tag) => tag.localName === equals;
    if (filter.functionName === 'name') return (tag) => tag.name === equals;
    return filter.functionName === 'namespace-uri' ? (tag) => tag.namespace === equals : undefined;
  }
  const [step, second] = locationPath?.absolute === false ? locationPath.steps : [];
  return step && !second && isAttribute(step) ? attributeTest(step, equals, naming) : undefined;
}

function isAttribute({ axis, nodeTest, predicates }: Step): boolean {
  return axis === AXIS.ATTRIBUTE && nodeTest.type === TEST.NAMETESTQNAME && predicates.length === 0;
}

function nameTest({ nodeTest: { prefix, localName } }: Step, { namespaces, seesThrough }: Naming): TagTest {
  const namespace = prefix ? namespaces[prefix] : seesThrough || localName === undefined ? undefined : '';
  return (tag) =>
    (localName === undefined || tag.localName === localName) &&
    (namespace === undefined || tag.namespace === namespace);
}

function attributeTest({ nodeTest }: Step, equals: string | undefined, { namespaces }: Naming): TagTest {
  const { prefix, localName = '' } = nodeTest;
  const fits = (value: string | undefined): boolean => value !== undefined && (equals ?? value) === value;
  if (!prefix) return (tag) => !isDeclaration(localName) && fits(tag.attributes[localName]);
  return (tag) =>
    Object.entries(tag.attributes).some(
      ([name, value]) =>
        name.endsWith(`:${localName}`) && tag.namespaceOfAttribute(name) === namespaces[prefix] && fits(value),
    );
}
