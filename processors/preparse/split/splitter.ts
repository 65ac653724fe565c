import { setImmediate } from 'node:timers/promises';
import type { Content } from '../../../schemas/content.js';
import { FaultError, Rejection } from '../../../schemas/fault.js';
import type { Part, Preparser } from '../../../schemas/processor.js';
import type { RowChoice, RowLayout, SourceRow } from '../../../schemas/rows.js';
import { detectFormat } from '../../parse/detect.js';
import { goesOnAsLines } from '../../parse/json/json-lines.js';
import { rejectForeignFormat, SIGNATURE_BYTES } from '../../parse/unknown-format.js';
import { compilePattern } from '../../patterns/pattern.js';
import { blocksOf, type CutRule, Cutter, matches } from './cutter.js';
import { type Eol, type Line, LineFile } from './line-file.js';
import { detached, rowParts } from './row-parts.js';

export interface SplitOptions {
  readonly rows: number;
  readonly expression?: string | undefined;
  readonly filter?: string | undefined;
  readonly header?: string | undefined;
  readonly eol?: Eol | undefined;
}

interface Plan extends CutRule, RowChoice {
  readonly eol: Eol | undefined;
}

const BY_MESSAGE = 'Leave `split` out: each message is a record already, and a file of any size streams.';
const BY_PATH = 'Leave `split` out, and name the repeating part in the parser’s `records` option.';
const UNCUTTABLE: Readonly<Record<string, readonly [name: string, hint: string]>> = {
  edifact: ['EDIFACT', BY_MESSAGE],
  x12: ['X12', BY_MESSAGE],
  tradacoms: ['Tradacoms', BY_MESSAGE],
  idoc: ['an IDoc file', BY_MESSAGE],
  xml: ['XML', BY_PATH],
  json: ['one JSON value', BY_PATH],
};

const GROUPED = Rejection.of(
  'cannot-split',
  '`split` might part lines that belong together in this layout',
  {},
  'Set its `expression` to the line that starts a group. Or leave it out, and set the parser’s `rows` or `each` option.',
);

export function createSplitter({ rows, expression, filter, header, eol }: SplitOptions): Preparser {
  const wanted = filter === undefined ? undefined : compilePattern(filter);
  const plan: Plan = {
    rows,
    header,
    eol,
    expression: expression === undefined ? undefined : compilePattern(expression),
    keeps: wanted && ((row) => matches(wanted, row)),
  };
  return {
    async preparse({ content, fileName, notes }, { parser }) {
      if (notes?.csv !== undefined || (notes?.firstLine ?? 1) !== 1) {
        return Rejection.of('cannot-split', 'the document is split already', {}, 'Use `split` only once.');
      }
      try {
        const offered = parser.rowLayout?.(content);
        if (isGrouped(offered) && expression === undefined) return GROUPED;
        if (offered instanceof Rejection && !isGrouped(offered)) return offered;
        const layout = offered instanceof Rejection ? undefined : offered;
        const parts = await (layout === undefined ? cutLines(content, plan) : cutRows(layout, plan));
        if (parts instanceof Rejection) return parts;
        return {
          *[Symbol.iterator]() {
            for (const part of parts()) yield { ...part, fileName };
          },
        };
      } catch (error) {
        if (error instanceof FaultError) return new Rejection([error.fault]);
        throw error;
      }
    },
  };
}

/** A parser of fixed-width lines has no layout to offer, and says so by refusing. */
function isGrouped(layout: RowLayout | Rejection | undefined): boolean {
  return layout instanceof Rejection ? layout.faults[0]?.code === 'cannot-split' : layout?.isGrouped === true;
}

type Parts = () => Iterable<Part>;

async function cutRows(layout: RowLayout, plan: Plan): Promise<Parts | Rejection> {
  const choice = { header: plan.header, keeps: plan.keeps };
  const frame = await firstPass(layout.check(choice), plan);
  if (Array.isArray(frame)) return new Rejection(frame);
  return () => rowParts(blocksOf(plan.keeps ? detached(layout.rows(choice)) : layout.rows(choice), plan), frame);
}

async function cutLines(content: Content, plan: Plan): Promise<Parts | Rejection> {
  const foreign = rejectForeignFormat(content.slice(0, SIGNATURE_BYTES));
  if (foreign !== undefined) return foreign;
  const file = new LineFile(content, plan.eol);
  const format = detectFormat(content);
  const [name, hint] = UNCUTTABLE[format ?? ''] ?? [];
  if (name !== undefined && !(format === 'json' && startsWithValue(file))) {
    return Rejection.of('cannot-split', `the document is ${name}, which cannot be cut into lines`, {}, hint);
  }

  const { header, keeps } = plan;
  function* lines(): Generator<Line[]> {
    for (const all of file.lines()) yield keeps ? all.filter(keeps) : all;
  }
  await firstPass(lines(), plan);
  return function* () {
    for (const block of blocksOf(lines(), plan)) {
      const firstLine = (block[0]?.line ?? 1) - (header === undefined ? 0 : 1);
      yield { content: file.blockOf(block, header), notes: { version: 1, format, firstLine, encoding: file.encoding } };
    }
  };
}

/** Meets each fault that making the blocks could, and lets other work run between the steps. */
async function firstPass<Result>(steps: Iterator<readonly SourceRow[], Result>, rule: CutRule): Promise<Result> {
  const cutter = new Cutter(rule);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    for (const row of step.value) cutter.cutsBefore(row);
    await setImmediate();
  }
}

/** Whether the first line is JSON by itself, or else the next ones show JSON Lines. */
function startsWithValue(file: LineFile): boolean {
  const top: string[] = [];
  for (const lines of file.lines()) {
    top.push(...lines.slice(0, 3).map((line) => line.text()));
    if (top.length >= 3) break;
  }
  try {
    JSON.parse(top[0] ?? '');
    return true;
  } catch {
    return goesOnAsLines(top);
  }
}
