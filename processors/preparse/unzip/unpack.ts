import { ContentRange } from '../../../schemas/content-views.js';
import type { Content, Scratch } from '../../../schemas/content.js';
import { FaultError, Rejection } from '../../../schemas/fault.js';
import type { Part, Preparser } from '../../../schemas/processor.js';
import { Allowance, type Limits, type Tally } from './allowance.js';
import { unsupported } from './archive-faults.js';
import { gunzipInto } from './gzip.js';
import { shown } from './member-names.js';
import { type MemberChoice, unzipInto } from './zip.js';

export interface UnzipOptions extends Limits, MemberChoice {
  readonly required: boolean;
}

const SIGNATURES: readonly (readonly [kind: string, hex: RegExp])[] = [
  ['zip', /^504b(0304|0506|0708|3030504b)/],
  ['gzip', /^1f8b/],
  ['7z', /^377abcaf271c/],
  ['RAR', /^526172211a07/],
  ['bzip2', /^425a683.314159265359/],
  ['xz', /^fd377a585a00/],
  ['Zstandard', /^28b52ffd/],
  ['Unix compress', /^1f9d/],
  ['tar', /^.{514}7573746172(00|202000)/],
];

/** An archive inside an archive goes on with the outer one's tally, or a chain would multiply the limits. */
const tallies = new WeakMap<Content, Tally>();

export function createUnzip(options: UnzipOptions): Preparser {
  return {
    async preparse(part, { scratch }) {
      try {
        return await unpack(part, options, scratch);
      } catch (error) {
        if (!(error instanceof FaultError)) throw error;
        return new Rejection([error.fault]);
      }
    },
  };
}

async function unpack(part: Part, options: UnzipOptions, scratch: () => Scratch): Promise<Part[] | Rejection> {
  const { content, fileName } = part;
  const kind = kindOf(content);
  if (kind === undefined) {
    return options.required ? Rejection.of('not-an-archive', 'the document is neither zip nor gzip') : [part];
  }
  if (kind !== 'zip' && kind !== 'gzip') throw unsupported(`this is a ${kind} archive`);

  const tally = tallies.get(content) ?? { documentBytes: content.size, bytes: 0, members: 0 };
  const allowance = new Allowance(options, tally);
  const room = scratch();
  let parts: Part[];
  if (kind === 'gzip') {
    await gunzipInto(room, content, allowance);
    const unpacked = room.content();
    if (kindOf(unpacked) === 'tar') throw unsupported('this is a compressed tar archive');
    parts = [{ content: unpacked, fileName }];
  } else {
    const members = await unzipInto(room, content, allowance, options);
    const unpacked = room.content();
    let end = 0;
    parts = members.map(({ name, size }) => ({
      content: new ContentRange(unpacked, (end += size) - size, size),
      fileName: fileName === undefined ? shown(name) : `${fileName}!${shown(name)}`,
    }));
  }
  for (const made of parts) tallies.set(made.content, tally);
  return parts;
}

function kindOf(content: Content): string | undefined {
  const head = content.slice(0, 265).toString('hex');
  return SIGNATURES.find(([, hex]) => hex.test(head))?.[0];
}
