import type { Fault } from '../../../schemas/fault.js';
import type { Format, ParsedRecord, SourceNode } from '../../../schemas/record.js';
import type { Heading } from './dialect.js';
import { recordJson } from './json.js';
import { buildTree } from './loop-node.js';
import type { LoopPlan } from './loops.js';
import type { Origin } from './origin.js';
import type { Tape } from './tape.js';

/** One message. Until a mapping asks for its root, it is no more than its envelope and one string. */
export class EdiRecord implements ParsedRecord {
  private tree: SourceNode | undefined;

  constructor(
    readonly format: Format,
    readonly envelope: Heading,
    readonly warnings: Fault[],
    readonly tape: Tape,
    readonly loops: LoopPlan,
    /** Unknown for a decoded record. */
    readonly origin: Origin | undefined,
  ) {}

  root(): SourceNode {
    return (this.tree ??= buildTree(this));
  }

  json(): Buffer {
    const { format, envelope, warnings } = this;
    const { type, version, release, agency, sender, receiver, interchange, reference, group, test } = envelope;
    const head = {
      format,
      type,
      version,
      release,
      agency,
      sender,
      receiver,
      interchange,
      reference,
      group,
      test,
      warnings,
    };
    return recordJson(JSON.stringify(head), this.tape);
  }
}
