import type { Member } from '../layout.js';

/** Follows the elements of one node, in their order. */
export class OrderWatch {
  private readonly latest: Member[] = [];

  /** The earlier element that this one should have come before, if any. */
  overtaken(member: Member): Member | undefined {
    if (member.order === undefined) return undefined;
    const latest = this.latest[member.order.run];
    this.latest[member.order.run] = member;
    return latest?.order && latest.order.rank > member.order.rank ? latest : undefined;
  }
}
