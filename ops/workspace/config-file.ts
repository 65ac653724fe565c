import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { decodeText } from '../../processors/parse/text/decode.js';
import { checkOptions, isMap } from '../../schemas/check-options.js';
import { ConfigError, type ConfigIssue, type ConfigPath } from '../../schemas/config-error.js';
import { type Fault, FaultError } from '../../schemas/fault.js';
import { type ConfigNode, find, looksLikeExpression, scalarsOf, type Span, toPlain } from './config-node.js';
import { conceal } from './environment.js';
import { reasonOf } from './file-errors.js';
import { readYaml } from './read-yaml.js';
import { spanInFile } from './scalar-span.js';
import type { ConfigProblem } from './workspace-error.js';
import type { Mistake } from './yaml-hints.js';

/** A YAML file that is being checked. It gathers the file's problems, and gives each its line and column. */
export class ConfigFile {
  /** Undefined if the file could not be read. */
  readonly root: ConfigNode | undefined;
  private readonly source: string = '';
  private readonly unresolved: ReadonlySet<ConfigNode> = new Set();
  private readonly found = new Map<string, ConfigProblem>();

  /** `path` is shown as given. `bytes` stand in for the file's content. */
  constructor(
    readonly path: string,
    bytes?: Buffer,
  ) {
    const guesses: Fault[] = [];
    let text;
    try {
      text = decodeText(bytes ?? readFileSync(path), undefined, (warning) => guesses.push(warning));
    } catch (error) {
      if (error instanceof FaultError) this.addEncodingProblem(error.fault);
      else this.add({ file: path, message: `cannot be read: ${reasonOf(error)}` });
      return;
    }
    this.source = text.replace(/\r\n?/g, '\n');
    const { root, mistakes, unresolved } = readYaml(this.source, process.env);
    this.root = root;
    this.unresolved = unresolved;
    for (const mistake of mistakes) this.mark(mistake);
    // A guessed code page does no harm in comments, but could put wrong letters into every output.
    if (guesses[0] && root && /\P{ASCII}/u.test(JSON.stringify(toPlain(root)))) {
      this.addEncodingProblem({
        ...guesses[0],
        message: 'this file is not UTF-8, so its letters cannot be read for sure',
      });
    }
  }

  /** In the order of the file's lines. */
  get problems(): ConfigProblem[] {
    return [...this.found.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  }

  /** Whether the file holds no more than comments. */
  get empty(): boolean {
    return this.root !== undefined && toPlain(this.root) === null;
  }

  node(path: ConfigPath): ConfigNode | undefined {
    const found = this.root && find(this.root, path);
    return found?.exact ? found.node : undefined;
  }

  /** Checks the top-level keys and gives those that are right, so that one mistake does not hide the next. */
  async settings<Settings>(schema: z.ZodType<Settings>): Promise<Partial<Settings>> {
    for (const [key, { value }] of this.root?.kind === 'map' ? this.root.entries : []) {
      if (key === 'map') continue;
      for (const span of scalarsOf(value).filter(looksLikeExpression)) {
        this.mark({ span, message: 'a variable makes this value start with "=", which marks an expression' });
      }
    }
    const whole = await this.build([], (value) => checkOptions(schema, value));
    const plain = this.root && toPlain(this.root);
    if (whole !== undefined || !isMap(plain)) return whole ?? {};
    const right = Object.entries(plain).filter(([key, value]) => schema.safeParse({ [key]: value }).success);
    return schema.parse(Object.fromEntries(right));
  }

  /** Makes something of the value at a path. It is undefined if there is no such value, or if it is wrong. */
  async build<Built>(path: ConfigPath, make: (value: unknown) => Built | Promise<Built>): Promise<Built | undefined> {
    const node = this.node(path);
    if (node === undefined) return undefined;
    try {
      return await make(toPlain(node));
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const { issues } = error.under(...path);
      if (issues.filter((issue) => this.retype(issue.path)).length > 0) return this.build(path, make);
      for (const issue of issues) this.report(issue);
      return undefined;
    }
  }

  report({ path, message, hint, at }: ConfigIssue): void {
    if (this.root === undefined) return;
    const { node, key, exact } = find(this.root, path);
    const inKey = at === 'key' && key !== undefined;
    if (!inKey && this.unresolved.has(node)) return;

    let span: Span = node;
    if (node.kind === 'scalar' && node.start < node.end && !inKey) {
      if (typeof at === 'object' && exact && node.text === node.written) span = spanInFile(this.source, node, at);
    } else if (key !== undefined) {
      // The key says more than a value that is empty, or that starts on the next line.
      if (inKey || node.start === node.end || this.source.slice(key.end, node.start).includes('\n')) span = key;
    }
    const scalars = scalarsOf(node);
    this.mark({ span, message: conceal(message, scalars), hint: hint && conceal(hint, scalars) });
  }

  /** The file and line of a value, for a message about another place. */
  where(path: ConfigPath): string {
    const found = this.root && find(this.root, path);
    return found
      ? `${this.path}:${this.source.slice(0, (found.key ?? found.node).start).split('\n').length}`
      : this.path;
  }

  /** A variable, or `TRUE`, is text, unless the option refuses that and takes the number or boolean that it spells. */
  private retype(path: ConfigPath): boolean {
    const node = this.node(path);
    if (node?.kind !== 'scalar') return false;
    if (/^(True|TRUE|False|FALSE)$/.test(node.text) && (node.typed || node.text !== node.written)) {
      node.text = node.text.toLowerCase();
      node.typed = true;
      return true;
    }
    if (node.typed || node.text === node.written) return false;
    node.typed = /^(true|false|-?[\d.]+)$/.test(node.text);
    return node.typed;
  }

  private mark({ span, message, hint }: Mistake): void {
    // What is missing at the end of the file is shown on its last line.
    const start = Math.min(span.start, this.source.trimEnd().length);
    const above = this.source.slice(0, start).split('\n');
    const column = (above.at(-1)?.length ?? 0) + 1;
    const [text = ''] = this.source.slice(start - column + 1).split('\n', 1);
    const excerpt = { text, length: span.end - span.start };
    this.add({ file: this.path, line: above.length, column, message, suggestion: hint, excerpt });
  }

  private addEncodingProblem({ message, place: { line = 1, column = 1 } }: Fault): void {
    this.add({ file: this.path, line, column, message, suggestion: 'save the file as UTF-8' });
  }

  /** A value that aliases repeat is reported once. */
  private add(problem: ConfigProblem): void {
    this.found.set(`${problem.line}:${problem.column}:${problem.message}`, problem);
  }
}
