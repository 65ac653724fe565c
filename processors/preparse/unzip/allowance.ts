import { FaultError } from '../../../schemas/fault.js';

export interface Limits {
  readonly maxRatio: number;
  readonly maxSize: number;
  readonly maxMembers: number;
}

/** What one document has unpacked to so far, the archives inside it included. */
export interface Tally {
  readonly documentBytes: number;
  bytes: number;
  members: number;
}

/** So little does no harm, however well it compresses. */
const FREE_BYTES = 16_000_000;

/** Throws a {@link FaultError} as soon as a document is past a limit. */
export class Allowance {
  constructor(
    private readonly limits: Limits,
    private readonly tally: Tally,
  ) {}

  takeMembers(count: number): void {
    const { maxMembers } = this.limits;
    if ((this.tally.members += count) > maxMembers) {
      throw pastLimit('too-many-members', `the archive has more than ${maxMembers} members`, 'maxMembers');
    }
  }

  takeBytes(count: number): void {
    const { maxSize } = this.limits;
    if ((this.tally.bytes += count) > maxSize) {
      throw pastLimit('too-large', `the archive unpacks to more than ${maxSize / 1e6} MB`, 'maxSize');
    }
    this.checkRatio(this.tally.bytes, this.tally.documentBytes);
  }

  checkRatio(unpacked: number, packed: number): void {
    const { maxRatio } = this.limits;
    if (unpacked > FREE_BYTES && unpacked > packed * maxRatio) {
      throw pastLimit('unzip-ratio', `the archive unpacks to more than ${maxRatio} times its size`, 'maxRatio');
    }
  }
}

function pastLimit(code: string, message: string, option: keyof Limits): FaultError {
  return new FaultError({ code, message, place: {}, hint: `If that is as meant, raise \`${option}\` on unzip.` });
}
