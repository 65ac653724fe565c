import { ConfigError, type ConfigPath, suggest } from '../../../schemas/config-error.js';
import { TOP } from '../../../schemas/vocabulary.js';
import { pathStep } from '../tree/path-step.js';
import type { FieldOptions, FieldsReader } from './fields.js';
import { type CodeDialect, compileMatch, type Fit } from './match-codes.js';
import type { LayoutOptions, LineTypeOptions } from './options.js';

/** A type of line, or the file itself, which has no parent. */
export interface LineType<Line> {
  readonly name: string;
  readonly path: string;
  readonly parent: LineType<Line> | undefined;
  readonly children: LineType<Line>[];
  readonly fit: Fit<Line>;
  readonly reader: FieldsReader<Line> | undefined;
  readonly fieldNames: readonly string[];
  readonly isOnce: boolean;
  readonly isRequired: boolean;
  readonly isTrailer: boolean;
  /** In no record: it is skipped, or it ends a group whose records have already gone on. */
  readonly isLeftOut: boolean;
  /** A skipped line with no part in the structure, such as a comment. It ends no group. */
  readonly isAside: boolean;
  /** What a file is cut into records by: the type that `each` names, or else the repeating ones at the top. */
  readonly isUnit: boolean;
  readonly holdsUnits: boolean;
}

export interface Layout<Line> {
  readonly file: LineType<Line>;
  readonly types: readonly LineType<Line>[];
}

export interface LayoutDialect<Line> extends CodeDialect<Line> {
  compileFields(fields: readonly FieldOptions[]): FieldsReader<Line>;
  /** The line as a message shows it. */
  show(line: Line): string;
  /** In positions or cells. */
  widthOf(line: Line): number;
  /** In characters. */
  sizeOf(line: Line): number;
}

/** Throws a {@link ConfigError} for a layout that cannot work. */
export function compileLayout<Line>(options: LayoutOptions, dialect: LayoutDialect<Line>): Layout<Line> {
  const { fields, each } = options;
  if ((options.records === undefined) === (fields === undefined)) {
    refuse([], 'a layout needs either fields, for one type of line, or records, for several');
  }
  const records = options.records ?? { row: { fields } };
  const way = each === undefined ? [] : wayTo(each, records);
  const types: LineType<Line>[] = [];

  const compile = (name: string, own: LineTypeOptions, at: ConfigPath, parent?: LineType<Line>, wayOn = way) => {
    const isOnWay = parent === undefined || way.includes(own);
    const isTop = parent !== undefined && parent.parent === undefined;
    const { skip = false, trailer = false, required = false, once = false } = own;
    // Every record carries the lines beside the way to `each`, so they cannot repeat.
    const isBesideWay = !isOnWay && wayOn.length > 0;
    const isOnce = once || trailer || (isBesideWay && !skip);
    const type: LineType<Line> = {
      name,
      path: parent?.path ? `${parent.path}.${pathStep(name)}` : isTop ? pathStep(name) : '',
      parent,
      children: [],
      fit: compileMatch(own.match, dialect),
      reader: own.fields && dialect.compileFields(own.fields),
      fieldNames: own.fields?.flatMap((field) => field.name ?? []) ?? [],
      isOnce,
      isRequired: required || trailer,
      isTrailer: trailer,
      isLeftOut: skip || parent?.isLeftOut === true || (trailer && isBesideWay && !isTop),
      isAside: skip && !isOnce && !required && own.records === undefined,
      isUnit: each === undefined ? isTop && !isOnce && !skip : own === way.at(-1),
      holdsUnits: isOnWay && own !== way.at(-1),
    };
    if (isOnWay && type.isLeftOut) refuse(['each'], `${name} is skipped, so it gives no record`);
    if (parent !== undefined) types.push(type);
    checkNested(own, type, at);
    const below = !isOnWay ? [] : parent === undefined ? way : wayOn.slice(1);
    for (const [inner, nested] of Object.entries(own.records ?? {})) {
      type.children.push(compile(inner, nested, [...at, 'records', inner], type, below));
    }
    return type;
  };
  return { file: compile(TOP, { records }, []), types };
}

function checkNested<Line>({ records = {} }: LineTypeOptions, type: LineType<Line>, at: ConfigPath): void {
  const seen = new Map<string, string>();
  for (const [name, { match, once }] of Object.entries(records)) {
    const path = [...at, 'records', name];
    if (type.isTrailer) refuse(path, 'a trailer ends its group, so no lines belong to it');
    if (type.fieldNames.includes(name)) refuse(path, `${type.name} already has a field ${name}`);
    const codes = JSON.stringify(match ?? null);
    const twin = seen.get(codes);
    if (twin !== undefined) refuse(path, `${twin} takes every line that ${name} would`, 'give each its own match');
    if (match !== undefined || !once) seen.set(codes, name);
  }
}

/** The types from the top down to the one that `each` names, by its name or its path. */
function wayTo(each: string, records: Record<string, LineTypeOptions>): LineTypeOptions[] {
  const ways = new Map<string, LineTypeOptions[]>();
  const visit = (types: Record<string, LineTypeOptions>, prefix: string, above: LineTypeOptions[]): void => {
    for (const [name, type] of Object.entries(types)) {
      ways.set(prefix + name, [...above, type]);
      visit(type.records ?? {}, `${prefix}${name}.`, [...above, type]);
    }
  };
  visit(records, '', []);
  const paths = [...ways.keys()];
  const found = ways.has(each) ? [each] : paths.filter((path) => path.endsWith(`.${each}`));
  if (found.length > 1) refuse(['each'], `several types are named ${each}`, `choose from ${found.join(', ')}`);
  return ways.get(found[0] ?? '') ?? refuse(['each'], `there is no type of line ${each}`, suggest(each, paths));
}

function refuse(path: ConfigPath, message: string, hint?: string): never {
  throw new ConfigError([{ path, message, hint }]);
}
