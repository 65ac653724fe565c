import { type Fault, FaultError } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import type { NumberedLine } from '../lines/read-lines.js';
import type { Report } from './fields.js';
import type { Layout, LayoutDialect, LineType } from './layout.js';
import { LineValues } from './layout-record.js';
import { Nesting } from './nesting.js';

const MOST_FAULTS = 10;
/** Sizes are rough bytes of memory. */
const LINE_SIZE = 200;
const VALUE_SIZE = 60;
const LARGEST_BLOCK = 200_000_000;

/** Lines that go on together, and what is wrong with them. */
export class Block implements Report {
  readonly values = new LineValues(0);
  readonly errors: Fault[] = [];
  readonly warnings: Fault[] = [];
  units = 0;
  size = 0;

  /** `around` has the groups that the block's units belong to, from the top down. */
  constructor(readonly around: readonly Holder[] = []) {}

  error(fault: Fault): void {
    if (this.errors.length < MOST_FAULTS) this.errors.push(fault);
  }

  warn(fault: Fault): void {
    if (!this.warnings.some(({ code }) => code === fault.code)) this.warnings.push(fault);
  }
}

export interface Holder {
  readonly type: Pick<LineType<unknown>, 'name' | 'isOnce'>;
  readonly values: LineValues;
  /** Undefined outside the units. */
  readonly block: Block | undefined;
  hasUnits: boolean;
}

export interface Cutting {
  /** A block ends at either. */
  readonly units: number;
  readonly size: number;
  /** A pass that only checks the file's structure need not read the units' fields. */
  readonly skimsUnits?: boolean;
}

/** One pass over a file's lines, which builds their tree. With a {@link Cutting}, it takes the units out in blocks. */
export class Assembler<Line> {
  /** What is in no block. */
  readonly file = new Block();
  private readonly nesting: Nesting<Line>;
  private readonly holders: Holder[] = [];
  private block: Block | undefined;
  private lastLine: number | undefined;

  constructor(
    layout: Layout<Line>,
    private readonly dialect: LayoutDialect<Line>,
    private readonly isTrimmed: boolean,
    private readonly cutting?: Cutting,
  ) {
    this.nesting = new Nesting(layout, dialect);
  }

  /** Gives the block that the line shows to be complete. */
  add({ content, line, isEnded }: NumberedLine<Line>): Block | undefined {
    this.lastLine = line;
    const type = this.nesting.place(content, line);
    if (!isEnded) this.checkWhole(type, content, line);
    if (type.isLeftOut) return undefined;

    const { holders, cutting } = this;
    while (holders.length > this.nesting.depth) holders.pop();
    const parent = holders.at(-1);
    const isCutOut = type.isUnit && cutting !== undefined;
    const full = isCutOut ? this.startUnit(cutting) : undefined;
    const block = isCutOut ? this.block : parent?.block;
    if (block !== undefined && cutting?.skimsUnits) {
      if (type.children.length > 0) holders.push({ type, values: block.values, block, hasUnits: false });
      return undefined;
    }

    const values = new LineValues(line);
    const owner = block ?? this.file;
    type.reader?.read(content, { line, path: type.path }, owner, values);
    if (type.children.length > 0) holders.push({ type, values, block, hasUnits: false });
    if (isCutOut) owner.values.attach(type, values);
    else if (cutting !== undefined && block === undefined && type.holdsUnits) {
      // Only blocks keep such a group, so the room that the one before it took is free again.
      if (parent !== undefined) parent.hasUnits = true;
      this.file.size = 0;
      return undefined;
    } else if (parent?.hasUnits) throw lateLine(type.name, parent.type.name, line);
    else (parent?.values ?? this.file.values).attach(type, values);

    owner.size += LINE_SIZE + VALUE_SIZE * values.size + this.dialect.sizeOf(content);
    if (owner.size > LARGEST_BLOCK) throw tooLarge(line);
    return full;
  }

  /** Gives the last block. */
  end(): Block | undefined {
    if (this.lastLine === undefined) throw new FaultError(EMPTY_DOCUMENT);
    this.nesting.end(this.lastLine);
    return this.block;
  }

  private startUnit({ units, size }: Cutting): Block | undefined {
    const { block, holders } = this;
    const parent = holders.at(-1);
    if (parent !== undefined) parent.hasUnits = true;
    const hasRoom = block !== undefined && block.units < units && block.size < size && block.around.at(-1) === parent;
    this.block = hasRoom ? block : new Block([...holders]);
    this.block.units++;
    return hasRoom ? undefined : block;
  }

  private checkWhole(type: LineType<Line>, content: Line, line: number): void {
    if (this.dialect.widthOf(content) >= (type.reader?.width ?? 0)) return;
    const message = `the last line is shorter than a whole ${type.name} and has no line break, so the file may be cut off`;
    const fault = {
      code: 'truncated-line',
      message,
      place: { line },
      hint: 'If it is whole, end it with a line break.',
    };
    if (!this.isTrimmed) throw new FaultError(fault);
    if (!type.isTrailer) this.file.warn(fault);
  }
}

/** A block's tree: its units, inside their groups, beside the file's header and trailer. */
export function treeOf(block: Block, file: LineValues): LineValues {
  let inner = block.values;
  for (const { type, values } of block.around.toReversed()) {
    const outer = new LineValues(0);
    outer.attach(type, values.joinedWith(inner));
    inner = outer;
  }
  return file.joinedWith(inner);
}

function lateLine(name: string, group: string, line: number): FaultError {
  const message = `this ${name} line comes after records of its ${group}, which would go on without it`;
  const hint = `Set \`each: ${group}\`, or give ${name} \`trailer: true\` or \`skip: true\`.`;
  return new FaultError({ code: 'late-line', message, place: { line }, hint });
}

function tooLarge(line: number): FaultError {
  const message = `one record would take more than ${LARGEST_BLOCK / 1e6} MB of memory`;
  const hint = 'Make smaller records: name a nested type of line in `each`, or lower `rows`.';
  return new FaultError({ code: 'too-large', message, place: { line }, hint });
}
