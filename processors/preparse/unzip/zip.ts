import { setImmediate as nextTurn } from 'node:timers/promises';
import { crc32, createInflateRaw } from 'node:zlib';
import type { Content, Scratch } from '../../../schemas/content.js';
import { FaultError, quote } from '../../../schemas/fault.js';
import type { Allowance } from './allowance.js';
import { damaged, encrypted, isZlibError, unsupported } from './archive-faults.js';
import { inflate, ZLIB_OPTIONS } from './inflate.js';
import { isFolderOrLitter, isNamedBy, shown } from './member-names.js';
import { listMembers, type Member } from './zip-directory.js';

export interface MemberChoice {
  readonly members?: readonly string[] | undefined;
  readonly except?: readonly string[] | undefined;
  readonly nameEncoding?: string | undefined;
}

const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz' };
const MOST_LISTED = 20;

/** Writes the chosen members one after the other, and returns them. It throws a {@link FaultError}. */
export async function unzipInto(
  room: Scratch,
  content: Content,
  allowance: Allowance,
  choice: MemberChoice,
): Promise<Member[]> {
  const chosen = choose(await listMembers(content, allowance, choice.nameEncoding), choice);
  // The declared sizes can be trusted with the limits, since no member is unpacked past its own.
  for (const { name, method, isEncrypted, size } of chosen) {
    if (isEncrypted) throw encrypted();
    if (method !== STORED && method !== DEFLATED) {
      throw unsupported(`${quote(name)} is compressed with ${OTHER_METHODS[method] ?? `method ${method}`}`);
    }
    allowance.takeBytes(size);
  }
  for (const member of chosen) await unpackInto(room, member);
  return chosen;
}

function choose(entries: readonly Member[], { members = ['*'], except = [] }: MemberChoice): Member[] {
  const files = entries.filter(({ name }) => !isFolderOrLitter(name));
  if (files.length === 0) {
    throw new FaultError({ code: 'empty-archive', message: 'the archive holds no file', place: {} });
  }
  const chosen = files.filter(({ name }) => isNamedBy(members, name) && !isNamedBy(except, name));
  if (chosen.length > 0) return chosen;
  const names = files.slice(0, MOST_LISTED).map(({ name }) => quote(shown(name)));
  const more = files.length > MOST_LISTED ? ` and ${files.length - MOST_LISTED} more` : '';
  throw new FaultError({
    code: 'no-member',
    message: `no member of the archive is one that the profile takes: it holds ${names.join(', ')}${more}`,
    place: {},
    hint: 'Check `members` and `except` on unzip.',
  });
}

async function unpackInto(room: Scratch, { name, packed, method, size, crc }: Member): Promise<void> {
  const isStored = method === STORED || packed.size === 0;
  let [written, sum] = [0, 0];
  try {
    for await (const chunk of isStored ? packed.chunks() : inflate(packed, createInflateRaw(ZLIB_OPTIONS))) {
      if ((written += chunk.length) > size) throw damaged(`${quote(name)} is larger than it declares`);
      sum = crc32(chunk, sum);
      room.write(chunk);
      if (isStored) await nextTurn();
    }
  } catch (error) {
    throw isZlibError(error) ? damaged(`${quote(name)} cannot be unpacked (${error.message})`) : error;
  }
  if (written < size) throw damaged(`${quote(name)} is smaller than it declares`);
  if (sum !== crc) throw damaged(`the checksum of ${quote(name)} is wrong`);
}
