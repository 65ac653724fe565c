import type { Fault } from '../../../schemas/fault.js';
import type { ParsedRecord, SourceNode } from '../../../schemas/record.js';
import { NumberText, type Tree } from '../../../schemas/tree.js';
import { readJson } from '../json/read-json.js';
import { writeJson } from '../json/write-json.js';
import { IdocEnvelope } from './envelope.js';
import { buildTree, segmentJson } from './nodes.js';
import type { Segment } from './segment.js';

/** One IDoc, flat or XML. Its first segment is the control record. */
export class IdocRecord implements ParsedRecord {
  readonly format = 'idoc';
  private tree: SourceNode | undefined;

  constructor(
    readonly envelope: IdocEnvelope,
    readonly warnings: Fault[],
    private readonly segments: readonly Segment[],
    /** Its position in the document. Unknown for a decoded record. */
    private readonly position: number | undefined,
  ) {}

  root(): SourceNode {
    return (this.tree ??= buildTree(this.segments, this.position));
  }

  json(): string {
    const { format, envelope, warnings, segments } = this;
    const { type, version, release, agency, sender, receiver, interchange, reference, test } = envelope;
    const head = { format, type, version, release, agency, sender, receiver, interchange, reference, test, warnings };
    const parents = segments.map(({ parent }) => parent);
    return `${JSON.stringify(head).slice(0, -1)},"segments":[${segments.map(segmentJson).join()}],"parents":[${parents.join()}]}`;
  }
}

/** The reverse of {@link IdocRecord.json}. */
export function decodeRecord(json: string): IdocRecord {
  const record = readJson(json);
  if (!(record instanceof Map) || record.get('format') !== 'idoc') return refuse();
  const parents = listOf(record.get('parents'));
  const segments = listOf(record.get('segments')).map((segment, index): Segment => {
    const [name, data] = listOf(segment);
    const written = parents[index];
    const parent = written instanceof NumberText ? Number(written.text) : -1;
    if (typeof name !== 'string' || !(typeof data === 'string' || data instanceof Map)) return refuse();
    return Number.isInteger(parent) && parent >= 0 && parent <= index
      ? { name, data, parent, line: undefined }
      : refuse();
  });
  const control = segments[0]?.data;
  if (!(control instanceof Map)) return refuse();
  const warnings = JSON.parse(writeJson(listOf(record.get('warnings')))) as Fault[];
  return new IdocRecord(new IdocEnvelope(control), warnings, segments, undefined);
}

function listOf(tree: Tree | undefined): Tree[] {
  return Array.isArray(tree) ? tree : refuse();
}

function refuse(): never {
  throw new Error('the text is not a record of IDoc');
}
