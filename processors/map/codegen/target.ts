import type { ConfigIssue } from '../../../schemas/config-error.js';
import { toJson } from '../runtime/convert.js';
import type { FieldPath } from '../runtime/locate.js';
import { Members } from '../runtime/members.js';
import { repeatsOf } from '../runtime/nodes.js';
import { readsVariable } from '../syntax/ast.js';
import { type Content, issueOf, type Target, type Term } from '../syntax/target.js';
import { compileExpression, type Want } from './expression.js';
import { convert, EMPTY, type Operand, originOf, type Scope, truthOf } from './operand.js';
import { forEachMatch, forEachNode } from './path.js';
import { literal, type Program } from './program.js';
import { knownOfMatches } from './slips.js';

/** Writes the code that takes a node's JSON, given as code. That code runs only if the node is not left out. */
type Write = (json: string) => void;

/** Compiles the target tree to code that appends to JSON text. It notes each mistake and goes on. */
export class TargetCompiler {
  constructor(
    private readonly program: Program,
    private readonly issues: ConfigIssue[],
  ) {}

  /** The whole record. Only `$if` leaves it out: with nothing to write, it is `{}` or `null`. */
  top(target: Target, scope: Scope): void {
    const write: Write = (json) => this.program.emit(`return ${json};`);
    const otherwise = literal(target.content.kind === 'object' || target.name ? '{}' : 'null');
    if (target.each) {
      this.nameless(target, scope, [], write);
      write(otherwise);
      return;
    }
    this.occurrences(target, scope, [], (inner) => {
      this.nameless({ content: target.content, name: target.name }, inner, [], write);
      write(otherwise);
    });
  }

  term(term: Term, scope: Scope, want: Want = 'one'): Operand {
    const { program } = this;
    if (term.kind === 'terms') {
      const items = term.terms.map((item) => this.term(item, scope, 'all').code);
      return { code: program.declare(`[${items.join(', ')}].flat()`), type: 'list' };
    }
    if (term.kind === 'fixed') return term.value === null ? EMPTY : { code: program.bind(term.value), type: 'any' };
    try {
      return compileExpression(program, term.expression, scope, want);
    } catch (error) {
      this.issues.push(issueOf(error, term.path));
      return EMPTY;
    }
  }

  /** A node with no key above it: the top, or a list's item. With `$name` it becomes an object of its own. */
  private nameless(target: Target, scope: Scope, field: FieldPath, write: Write): void {
    if (target.name) this.objectWithNames([[undefined, target]], scope, field, write);
    else this.node(target, scope, field, write);
  }

  private node(target: Target, scope: Scope, field: FieldPath, write: Write): void {
    if (!target.each) {
      this.occurrences(target, scope, field, (inner) => this.content(target.content, inner, field, write));
      return;
    }
    this.array((append) => {
      this.occurrences(target, scope, field, (item, itemField, written) => {
        this.content(target.content, item, itemField, (json) => {
          append(json);
          written();
        });
      });
    }, write);
  }

  /** Applies `$each`, `$let` and `$if`. The body calls `written` where an item has taken its place in the array. */
  private occurrences(
    target: Target,
    scope: Scope,
    field: FieldPath,
    body: (scope: Scope, field: FieldPath, written: () => void) => void,
  ): void {
    const { program } = this;
    if (!target.each) {
      this.guarded(target, scope, field, (inner) => body(inner, field, () => undefined));
      return;
    }
    const depth = field.filter((part) => typeof part === 'number').length;
    const [counter, itemField] = [program.counter(depth), [...field, depth]];
    program.emit(`${counter} = 1;`);
    program.enter(field);
    this.each(target.each, scope, (item) => {
      this.guarded(target, item, itemField, (inner) => body(inner, itemField, () => program.emit(`${counter}++;`)));
      // The list's own filters run between its items.
      program.enter(field);
    });
  }

  private each(list: Term, scope: Scope, body: (item: Scope) => void): void {
    const { program } = this;
    if (list.kind === 'expression' && list.expression.kind === 'path') {
      try {
        forEachMatch(program, list.expression, scope, body);
        return;
      } catch (error) {
        this.issues.push(issueOf(error, list.path));
        forEachNode(program, '[]', scope, body);
        return;
      }
    }
    const values = this.term(list, scope, 'all');
    program.blame(originOf(values, scope));
    // A count leaves the current node as it is.
    const isCount = values.type === 'number' || list.kind === 'fixed';
    const known = { nodeName: undefined, shape: isCount ? scope.shape : values.shape };
    forEachNode(program, program.call(repeatsOf, values.code, scope.node, 'run'), scope, body, known);
  }

  /** `$if` goes as early as the variables that it reads allow, so that it guards the others. */
  private guarded(
    { variables = [], test }: Target,
    scope: Scope,
    field: FieldPath,
    body: (scope: Scope) => void,
  ): void {
    const { program } = this;
    if (!test) {
      body(this.declare(variables, scope, field));
      return;
    }
    const reads = ([name]: readonly [string, Term]): boolean =>
      test.kind === 'expression' && readsVariable(test.expression, [name]);
    const needed = variables.findLastIndex(reads) + 1;
    const inner = this.declare(variables.slice(0, needed), scope, field);
    program.enter(field);
    program.block(`if (${truthOf(program, this.term(test, inner))})`, () => {
      body(this.declare(variables.slice(needed), inner, field));
    });
  }

  private declare(variables: NonNullable<Target['variables']>, scope: Scope, field: FieldPath): Scope {
    return variables.reduce((outer, [name, term]) => {
      this.program.enter([...field, `$${name}`]);
      const shape = term.kind === 'expression' ? knownOfMatches(term.expression, outer).shape : undefined;
      return { ...outer, variables: new Map(outer.variables).set(name, { ...this.term(term, outer, 'all'), shape }) };
    }, scope);
  }

  private content(content: Content, scope: Scope, field: FieldPath, write: Write): void {
    const { program } = this;
    if (content.kind === 'fixed') {
      write(literal(content.value === null ? 'null' : toJson(content.value)));
      return;
    }
    if (content.kind === 'expression') {
      program.enter(field);
      const { code, type } = this.term(content, scope);
      const json = type === 'number' ? `${code}.toString()` : program.call(toJson, code);
      program.block(`if (${code} !== undefined)`, () => write(json));
      return;
    }
    if (content.kind === 'list') {
      this.array((append) => {
        content.items.forEach((item, index) => this.nameless(item, scope, [...field, `[${index + 1}]`], append));
      }, write);
      return;
    }
    if (content.members.length === 0) {
      write(literal('{}'));
      return;
    }
    if (content.members.some(([, { name }]) => name)) {
      this.objectWithNames(content.members, scope, field, write);
      return;
    }

    const text = program.declare('""');
    for (const [key, target] of content.members) {
      const [first, later] = ['{', ','].map((before) => literal(`${before}${JSON.stringify(key)}:`));
      this.node(target, scope, [...field, key], (json) => {
        program.emit(`${text} += (${text}.length === 0 ? ${first} : ${later}) + ${json};`);
      });
    }
    program.block(`if (${text}.length > 0)`, () => write(`(${text} + "}")`));
  }

  private array(fill: (append: Write) => void, write: Write): void {
    const text = this.program.declare('"["');
    fill((json) => this.program.emit(`${text} += ${text}.length === 1 ? ${json} : "," + ${json};`));
    write(`(${text} + "]")`);
  }

  private objectWithNames(
    entries: readonly (readonly [string | undefined, Target])[],
    scope: Scope,
    field: FieldPath,
    write: Write,
  ): void {
    const { program } = this;
    const members = program.declare(`new ${program.bind(Members)}()`);
    for (const [key, target] of entries) {
      const memberField = key === undefined ? field : [...field, key];
      if (target.name) this.namedMember(target, target.name, members, scope, memberField);
      else {
        this.node(target, scope, memberField, (json) => {
          program.enter(memberField);
          program.blame(originOf(undefined, scope));
          program.emit(`${members}.set(${literal(key ?? '')}, ${json});`);
        });
      }
    }
    const json = program.declare(`${members}.json()`);
    program.block(`if (${json} !== undefined)`, () => write(json));
  }

  private namedMember(target: Target, name: Term, members: string, scope: Scope, field: FieldPath): void {
    const { program } = this;
    const owner = target.each && !target.unique ? program.declare('{}') : undefined;
    this.occurrences(target, scope, field, (inner, itemField, written) => {
      this.content(target.content, inner, itemField, (json) => {
        program.enter(itemField);
        const operand = this.term(name, inner);
        const text = convert(program, operand, 'text', inner);
        program.blame(originOf(operand, inner));
        program.emit(owner ? `${members}.append(${text}, ${json}, ${owner});` : `${members}.set(${text}, ${json});`);
        written();
      });
    });
  }
}
