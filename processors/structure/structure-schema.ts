import { z } from 'zod';
import { checkOptions } from '../../schemas/check-options.js';
import { ConfigError, type ConfigIssue, type ConfigPath, suggest } from '../../schemas/config-error.js';
import { FaultError } from '../../schemas/fault.js';
import type { Structure, StructureNode } from '../../schemas/structure.js';
import { compileValueCheck } from './check/values.js';
import { maxOf } from './layout.js';

// A file is read with every scalar as text, so that `values: [01, true]` stays as it is written.
const text = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? `${value}` : value),
  z.string(),
);
const spelled = (value: unknown): unknown => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value);
const flag = z.preprocess((value) => value === 'true' || value, z.literal(true));
const count = z.int().min(0);

const node: z.ZodType = z.strictObject({
  name: text.describe('A local name: @name for an attribute, a position for an EDI element, or * for any.'),
  min: z.preprocess(spelled, count).optional().describe('How often it must occur. By default, once.'),
  max: z
    .preprocess(spelled, z.union([count, z.literal('unbounded')]))
    .optional()
    .describe('How often it may occur. By default, once.'),
  group: z.enum(['sequence', 'choice']).optional().describe('Makes it a group of its parent’s children.'),
  type: z
    .enum(['text', 'integer', 'decimal', 'double', 'boolean', 'date', 'time', 'timestamp'])
    .optional()
    .describe('The type of its value.'),
  pattern: text.optional().describe('The Java-style form of a date or time, in place of ISO 8601.'),
  zone: text.optional().describe('The time zone of a timestamp that names no offset.'),
  values: z.array(text).optional().describe('The only values that it may have.'),
  default: text.optional().describe('What an empty XML element stands for.'),
  nillable: flag.optional().describe('Makes a starter profile copy its xsi:nil.'),
  namespace: text.optional().describe('Its XML namespace.'),
  remark: text.nullish().describe('What it is for. Only people read it.'),
  get children() {
    return z.array(node).optional().describe('What it holds.');
  },
  ref: text.optional().describe('The entry of types that lists what it holds.'),
  cut: flag.optional().describe('Accepts whatever it holds.'),
});

const structureFile = z.strictObject({
  version: z.preprocess(spelled, z.literal(1)).describe('The version of this format.'),
  children: z.array(node).describe('What the top of a record holds.'),
  types: z.record(z.string(), z.array(node)).optional().describe('Lists of children that several nodes share.'),
});

/** Checks what was read from a structure file. It throws a {@link ConfigError}. */
export function checkStructure(value: unknown): Structure {
  const structure = checkOptions(structureFile, value) as Structure;
  const { children, types = {} } = structure;
  const issues: ConfigIssue[] = [];
  const visit = (nodes: readonly StructureNode[], path: ConfigPath): void =>
    nodes.forEach((each, index) => {
      const mistake = mistakeIn(each, types);
      if (mistake) issues.push({ ...mistake, path: [...path, index, ...mistake.path] });
      if (each.children) visit(each.children, [...path, index, 'children']);
    });
  visit(children, ['children']);
  for (const [name, nodes] of Object.entries(types)) visit(nodes, ['types', name]);
  if (issues.length > 0) throw new ConfigError(issues);
  return structure;
}

function mistakeIn(each: StructureNode, types: NonNullable<Structure['types']>): ConfigIssue | undefined {
  const { ref, type, pattern, zone, min = 1 } = each;
  if (ref !== undefined && !Object.hasOwn(types, ref)) {
    return { path: ['ref'], message: `there is no "${ref}" under types`, hint: suggest(ref, Object.keys(types)) };
  }
  if (ref !== undefined && each.children) return { path: ['ref'], message: 'a node has children or a ref, not both' };
  if (min > maxOf(each)) return { path: ['min'], message: `min is more than max, which is ${maxOf(each)}` };
  if (pattern !== undefined && type !== 'date' && type !== 'time' && type !== 'timestamp') {
    return { path: ['pattern'], message: 'a pattern needs the type date, time or timestamp' };
  }
  if (zone !== undefined && type !== 'timestamp') return { path: ['zone'], message: 'a zone needs the type timestamp' };
  for (const key of ['pattern', 'zone'] as const) {
    try {
      if (each[key] !== undefined) compileValueCheck({ name: '', type: 'timestamp', [key]: each[key] });
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      return { path: [key], message: error.fault.message, hint: error.fault.hint };
    }
  }
  return undefined;
}
