import kafkajs from 'kafkajs';
import { placeKey, type Cluster, type Place } from '../kafka/cluster.js';
import type { Position } from '../kafka/fetch-request.js';
import { errorType, type Address, type Link, type Links } from '../kafka/link.js';
import { REBALANCE_MS, SESSION_MS } from '../kafka/timing.js';

const { MemberAssignment, MemberMetadata } = kafkajs.AssignerProtocol;
const NO_DATA = Buffer.alloc(0);

interface Joined {
  generationId: number;
  leaderId: string;
  memberId: string;
  members: { memberId: string; memberMetadata: Buffer }[];
}

/** One member's requests to its group's coordinator. */
export class GroupProtocol {
  #links: Links;
  #coordinator: Address | undefined;
  #memberId = '';
  #generation = -1;

  constructor(
    private readonly cluster: Cluster,
    private readonly groupId: string,
  ) {
    this.#links = cluster.newLinks();
  }

  /** Waits for the rest of the group, and gives this member's partitions. */
  async join(topics: string[]): Promise<Place[]> {
    const metadata = MemberMetadata.encode({ version: 0, topics, userData: NO_DATA });
    const fields = {
      sessionTimeout: SESSION_MS,
      rebalanceTimeout: REBALANCE_MS,
      protocolType: 'consumer',
      groupProtocols: [{ name: 'roundrobin', metadata }],
    };
    const join = (): Promise<Joined> => this.#call<Joined>('JoinGroup', fields, REBALANCE_MS + SESSION_MS);
    const joined = await join().catch((error: unknown) => {
      if ((error as Error).name !== 'KafkaJSMemberIdRequired') throw error;
      this.#memberId = (error as { memberId: string }).memberId;
      return join();
    });
    this.#memberId = joined.memberId;
    this.#generation = joined.generationId;
    const { memberAssignment } = await this.#call<{ memberAssignment: Buffer }>('SyncGroup', {
      generationId: joined.generationId,
      groupAssignment: joined.leaderId === joined.memberId ? await this.#assign(joined.members) : [],
    });
    return Object.entries(MemberAssignment.decode(memberAssignment)?.assignment ?? {}).flatMap(([topic, partitions]) =>
      partitions.map((partition) => ({ topic, partition })),
    );
  }

  async committedOffsets(places: readonly Place[]): Promise<Map<string, number>> {
    const offsets = new Map<string, number>();
    if (places.length === 0) return offsets;
    const { responses } = await this.#call<{
      responses: { topic: string; partitions: { partition: number; offset: string }[] }[];
    }>('OffsetFetch', { topics: byTopic(places) });
    for (const { topic, partitions } of responses) {
      for (const { partition, offset } of partitions) {
        if (Number(offset) >= 0) offsets.set(placeKey({ topic, partition }), Number(offset));
      }
    }
    return offsets;
  }

  async heartbeat(): Promise<void> {
    await this.#call('Heartbeat', { groupGenerationId: this.#generation }, SESSION_MS);
  }

  /** Kafka refuses it from a member of an earlier generation. */
  async commit(positions: readonly Position[]): Promise<void> {
    await this.#call('OffsetCommit', { groupGenerationId: this.#generation, topics: byTopic(positions) }, SESSION_MS);
  }

  /** Makes a join that is waiting for others fail. */
  interrupt(): void {
    this.#links.close();
  }

  async leave(): Promise<void> {
    this.#links.close();
    this.#links = this.cluster.newLinks();
    try {
      if (this.#memberId) await this.#call('LeaveGroup', {}, SESSION_MS);
    } finally {
      this.#links.close();
    }
  }

  async #assign(members: Joined['members']): Promise<object[]> {
    const shares = members
      .toSorted((a, b) => (a.memberId < b.memberId ? -1 : 1))
      .map(({ memberId, memberMetadata }) => {
        return { memberId, topics: MemberMetadata.decode(memberMetadata)?.topics ?? [], places: [] as Place[] };
      });
    const topics = [...new Set(shares.flatMap((share) => share.topics))].sort();
    await this.cluster.refresh(topics);
    let turn = 0;
    for (const topic of topics) {
      const readers = shares.filter((share) => share.topics.includes(topic));
      for (const partition of this.cluster.topic(topic)?.leaders.keys() ?? []) {
        readers[turn++ % readers.length]?.places.push({ topic, partition });
      }
    }
    return shares.map(({ memberId, places }) => {
      const assignment = Object.fromEntries(
        byTopic(places).map(({ topic, partitions }) => [topic, partitions.map(({ partition }) => partition)]),
      );
      return { memberId, memberAssignment: MemberAssignment.encode({ version: 0, assignment, userData: NO_DATA }) };
    });
  }

  async #call<Response>(api: Parameters<Link['call']>[0], fields: object, timeoutMs?: number): Promise<Response> {
    const { groupId } = this;
    try {
      this.#coordinator ??= (
        await this.cluster.link().call<{ coordinator: Address }>('GroupCoordinator', { groupId, coordinatorType: 0 })
      ).coordinator;
      const link = this.#links.to(this.#coordinator);
      return await link.call<Response>(api, { groupId, memberId: this.#memberId, ...fields }, timeoutMs);
    } catch (error) {
      if (errorType(error) === 'UNKNOWN_MEMBER_ID') this.#memberId = '';
      if (errorType(error) !== 'REBALANCE_IN_PROGRESS') this.#coordinator = undefined;
      throw error;
    }
  }
}

function byTopic<P extends Place>(places: readonly P[]): { topic: string; partitions: P[] }[] {
  return [...new Set(places.map(({ topic }) => topic))].map((topic) => ({
    topic,
    partitions: places.filter((place) => place.topic === topic),
  }));
}
