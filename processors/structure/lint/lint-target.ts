import { type ConfigIssue, type ConfigPath, suggest } from '../../../schemas/config-error.js';
import type { Structure, StructureNode } from '../../../schemas/structure.js';
import type { Tree } from '../../../schemas/tree.js';
import { type Content, type Target, TargetReader } from '../../map/syntax/target.js';
import { GroupCheck } from '../check/groups.js';
import { OrderWatch } from '../check/order.js';
import { compileValueCheck, textOf } from '../check/values.js';
import { type Layout, Layouts, type Member } from '../layout.js';
import { isTolerated, memberFor, nameFor, namesLike } from '../naming.js';
import { TEXT } from '../record-tree.js';

type Members = Extract<Content, { kind: 'object' }>['members'];

/** What a profile's `map` can be seen to get wrong about its target structure, before there is a document. */
export function lintTarget(map: Tree, structure: Structure, format: string): ConfigIssue[] {
  const lint = new TargetLint(new Layouts(structure), format);
  // Mistakes of syntax are the compiler's to report.
  lint.top(new TargetReader([]).target(map, []), []);
  return lint.issues;
}

class TargetLint {
  readonly issues: ConfigIssue[] = [];

  constructor(
    private readonly layouts: Layouts,
    private readonly format: string,
  ) {}

  top({ content, name }: Target, path: ConfigPath): void {
    if (name) return;
    if (content.kind === 'object') this.members(content.members, this.layouts.top, undefined, path);
    if (content.kind === 'list') content.items.forEach((item, index) => this.top(item, [...path, index]));
  }

  private report(path: ConfigPath, message: string, hint?: string): void {
    this.issues.push({ path, at: 'key', message, hint });
  }

  private members(members: Members, layout: Layout, owner: StructureNode | undefined, path: ConfigPath): void {
    const { format } = this;
    const keys = members.map(([key]) => key);
    const written = new Set<string>();
    const certain = new Map<string, number>();
    const order = new OrderWatch();
    let isPartlyKnown = keys.includes('@xsi:nil');
    for (const [key, target] of members) {
      const at = [...path, key.startsWith('$') && key !== '$value' ? `$${key}` : key];
      const name = nameFor(key, format);
      isPartlyKnown ||= target.name !== undefined;
      if (target.name || name === undefined || key.startsWith('@xsi:')) continue;
      if (name === TEXT && format === 'xml') {
        if (owner) this.value(target.content, owner);
        continue;
      }
      const member = memberFor(layout, name, format);
      if (member === undefined) {
        if (isTolerated(layout, name, format) || keys.includes('@xsi:type')) continue;
        const hint = suggest(name, namesLike(name, layout));
        this.report(at, `the target structure has no "${name}" ${owner ? `in ${owner.name}` : 'at its top'}`, hint);
        // A misspelt name is one mistake, not an unknown name and a missing one.
        written.add(/^did you mean (.+)\?$/.exec(hint ?? '')?.[1] ?? name);
        continue;
      }
      written.add(member.name);
      if (isCertain(target)) certain.set(member.name, 1);
      const earlier = format === 'xml' ? order.overtaken(member) : undefined;
      if (earlier)
        this.report(at, `${name} must come before ${earlier.name}`, 'the target structure fixes their order');
      this.member(target, member, at);
    }
    if (isPartlyKnown) return;
    const missing = layout.required.filter(({ name }) => !written.has(name)).map(({ name }) => name);
    if (missing.length > 0) {
      this.report(
        path,
        `the target structure requires ${missing.join(', ')} ${owner ? `in ${owner.name}` : 'at its top'}`,
      );
    }
    const clash = new GroupCheck(layout, certain).complaints().find(({ code }) => code === 'wrong-choice');
    if (clash) this.report(path, clash.message, 'the target structure makes them a choice');
  }

  private member(target: Target, member: Member, path: ConfigPath): void {
    const { content } = target;
    if (member.max <= 1 && mayRepeat(target)) {
      const message = `${member.name} cannot repeat in the target structure`;
      this.report([...path, '$each'], message, 'leave $each out, or pick one match, as in =line[1]');
    }
    if (content.kind !== 'list') {
      this.node(content, member, path);
      return;
    }
    if (content.items.filter(isCertain).length > member.max) {
      this.report(path, `the target structure allows at most ${member.max} ${member.name}`);
    }
    content.items.forEach((item, index) => {
      if (!item.name) this.node(item.content, member, [...path, index]);
    });
  }

  private node(content: Content, { nodes }: Member, path: ConfigPath): void {
    const [node] = nodes;
    if (node.cut || (nodes.length > 1 && this.format !== 'xml')) return;
    if (content.kind === 'object') this.members(content.members, this.layouts.of(node), node, path);
    else this.value(content, node);
    if (content.kind === 'fixed' && content.value !== null && node.type !== undefined && this.format === 'xml') {
      this.members([], this.layouts.of(node), node, path);
    }
  }

  private value(content: Content, node: StructureNode): void {
    if (content.kind !== 'fixed' || content.value === null) return;
    if (node.type === undefined && (node.children ?? node.ref) !== undefined) {
      if (textOf(content.value) === '') return;
      this.issues.push({
        path: content.path,
        message: `${node.name} holds other nodes in the target structure, not a value`,
      });
      return;
    }
    const complaint = compileValueCheck(node)?.(content.value);
    if (complaint) this.issues.push({ path: content.path, message: complaint.message, hint: complaint.hint });
  }
}

function isCertain({ content, each, test, name }: Target): boolean {
  if (each ?? test ?? name) return false;
  if (content.kind === 'object') return content.members.some(([, member]) => isCertain(member));
  return content.kind === 'fixed' && content.value !== null;
}

/** A filter or a test may leave only one of the matches. */
function mayRepeat({ each, test }: Target): boolean {
  if (each === undefined || test !== undefined) return false;
  if (each.kind !== 'expression') return true;
  return each.expression.kind === 'path' && !each.expression.steps.some(({ kind }) => kind === 'filter');
}
