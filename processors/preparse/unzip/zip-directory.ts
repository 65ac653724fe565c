import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader } from 'yauzl';
import { ContentRange } from '../../../schemas/content-views.js';
import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Allowance } from './allowance.js';
import { cutOff, damaged, encrypted, unsupported } from './archive-faults.js';
import { nameOf } from './member-names.js';

export interface Member {
  readonly name: string;
  readonly packed: Content;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly size: number;
  readonly crc: number;
}

const END_RECORD = Buffer.from('PK\x05\x06');
const DIRECTORY_ENTRY = Buffer.from('PK\x01\x02');
const END_RECORD_BYTES = 22;
const LONGEST_TAIL = END_RECORD_BYTES + 0xffff;

class ContentReader extends RandomAccessReader {
  /** yauzl's errors are all plain, so one from the disk is kept to tell it from theirs. */
  failure: Error | undefined;

  constructor(private readonly content: Content) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    try {
      const isInside = position < this.content.size;
      setImmediate(done, null, isInside ? this.content.slice(position, position + length).copy(buffer, offset) : 0);
    } catch (error) {
      setImmediate(done, (this.failure = error as Error));
    }
  }
}

/** Every entry of a zip file, in the order of its directory. It throws a {@link FaultError}. */
export async function listMembers(content: Content, allowance: Allowance, nameEncoding?: string): Promise<Member[]> {
  const reader = new ContentReader(content);
  const size = sizeWithoutPadding(content);
  const members: Member[] = [];
  const spans: [start: number, end: number][] = [];
  try {
    const options = { decodeStrings: false, autoClose: false, validateEntrySizes: false };
    const zip = await fromRandomAccessReaderPromise(reader, size, options);
    allowance.takeMembers(zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      spans.push([entry.relativeOffsetOfLocalHeader, fileDataStart + entry.compressedSize]);
      members.push(memberOf(entry, new ContentRange(content, fileDataStart, entry.compressedSize), nameEncoding));
    }
    const next = Number(zip.readEntryCursor);
    if (content.slice(next, next + 4).equals(DIRECTORY_ENTRY)) throw damaged('it has more members than it declares');
  } catch (error) {
    if (error instanceof FaultError || error === reader.failure || !(error instanceof Error)) throw error;
    if (error.message.includes('encryption')) throw encrypted();
    if (error.message.includes('multi-disk')) throw unsupported('the archive is one piece of a split zip');
    throw damaged(error.message);
  }
  spans.sort(([one], [other]) => one - other);
  if (spans.some(([start], index) => start < (spans[index - 1]?.[1] ?? 0))) throw damaged('its members overlap');
  return members;
}

function memberOf(entry: Entry, packed: Content, nameEncoding: string | undefined): Member {
  return {
    name: nameOf(entry, nameEncoding),
    packed,
    method: entry.compressionMethod,
    isEncrypted: entry.isEncrypted(),
    size: entry.uncompressedSize,
    crc: entry.crc32,
  };
}

/** Transfers add line ends, and fill the last block with zeros or blanks. */
function sizeWithoutPadding(content: Content): number {
  const start = Math.max(0, content.size - LONGEST_TAIL);
  const tail = content.slice(start, content.size);
  const record = tail.lastIndexOf(END_RECORD);
  if (record < 0 || record + END_RECORD_BYTES > tail.length) throw cutOff();
  const end = record + END_RECORD_BYTES + tail.readUInt16LE(record + END_RECORD_BYTES - 2);
  if (end > tail.length) throw cutOff();
  if (tail.subarray(end).some((byte) => byte > 0x20)) throw damaged('other data follows its end');
  return start + end;
}
