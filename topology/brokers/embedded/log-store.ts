import { randomUUID } from 'node:crypto';
import pg from 'pg';
import type { Extent, StoredRecord, TopicSpec } from '../broker.js';
import { BATCH_BYTES, BATCH_RECORDS } from '../partition-feed.js';
import type { Run } from '../publish-queue.js';
import { retrying } from '../waiting.js';
import { decodeBatch, encodeBatches } from './batch-format.js';
import { copyRows } from './copy-rows.js';

const DEFAULT_RETENTION_MS = 7 * 24 * 3600 * 1000;
const RETRY_MS = 15_000;
const EXPIRE_ROWS = 500;

/** A partition has grown to `end`. If this process wrote the batch, `data` saves reading it back. */
export interface Growth {
  readonly topicId: number;
  readonly partition: number;
  readonly end: number;
  readonly batch?: { readonly start: number; readonly data: Buffer };
}

export function parseGrowth(text: string): Growth {
  const [topicId, partition, end] = text.split(':').map(Number) as [number, number, number];
  return { topicId, partition, end };
}

/** The statements that write, read and expire the log. */
export class LogStore {
  constructor(
    private readonly pool: pg.Pool,
    /** Tells this process's notifications from those of others. */
    readonly sender: string,
  ) {}

  async ensureTopics(topics: readonly TopicSpec[]): Promise<Map<string, number>> {
    const names = topics.map((topic) => topic.name);
    await this.#query(
      `with created as (
         insert into creel.log_topic (name, partitions, retention_ms)
         select * from unnest($1::text[], $2::integer[], $3::bigint[]) order by 1
         on conflict (name) do nothing returning id, partitions)
       insert into creel.log_partition (topic_id, partition) select id, generate_series(0, partitions - 1) from created`,
      [
        names,
        topics.map((topic) => topic.partitions),
        topics.map(({ retentionMs = DEFAULT_RETENTION_MS }) => (retentionMs === 'forever' ? null : retentionMs)),
      ],
    );
    const rows = await this.#query<{ name: string; partitions: number }>(
      'select name, partitions from creel.log_topic where name = any($1)',
      [names],
    );
    return new Map(rows.map((row) => [row.name, row.partitions]));
  }

  /** All runs or none, and once, also when it has to be retried. */
  async append(unordered: readonly Run[]): Promise<Growth[]> {
    // Every writer locks partitions in this order, so that none deadlocks.
    const runs = unordered.toSorted((a, b) =>
      a.topic === b.topic ? a.partition - b.partition : a.topic < b.topic ? -1 : 1,
    );
    const { whole, parts } = encodeBatches(runs.map((run) => run.records));
    const appendId = randomUUID();
    const columns = [
      runs.map((run) => run.topic),
      runs.map((run) => run.partition),
      runs.map((run) => run.records.length),
      parts.map((part) => part.length),
    ];
    const { rows } = await retrying(RETRY_MS, isPassing, (failures) =>
      this.pool.query<{ ends: string | null }>({
        name: 'creel-log-append',
        text: 'select creel.log_append($1, $2, $3, $4, $5, $6, $7, $8) as ends',
        values: [this.sender, appendId, failures > 0, ...columns, whole],
      }),
    );
    return (rows[0]?.ends?.split(' ') ?? []).map(parseGrowth).map((growth, index) => ({
      ...growth,
      batch: { start: growth.end - (runs[index] as Run).records.length, data: parts[index] as Buffer },
    }));
  }

  /** About one batch of the records that are kept at or after `from`. */
  async scan(topicId: number, partition: number, from: number): Promise<StoredRecord[]> {
    // COPY takes no parameters. These are numbers.
    const place = `topic_id = ${topicId} and partition = ${partition}`;
    const rows = (await copyRows(
      this.pool,
      // Stepping from row to row touches no row beyond the limit, be they few and large or many and small.
      `with recursive taken as (
         (select end_offset, data, records as count, octet_length(data) as bytes from creel.log_batch
          where ${place} and end_offset > ${from} order by end_offset limit 1)
         union all
         select b.end_offset, b.data, count + b.records, bytes + octet_length(b.data) from taken, lateral (
           select * from creel.log_batch where ${place} and end_offset > taken.end_offset
           order by end_offset limit 1) b
         where count < ${BATCH_RECORDS} and bytes < ${BATCH_BYTES / 2})
       select end_offset, data from taken`,
    )) as [Buffer, Buffer][];
    return rows
      .map(([end, data]) => ({ end: Number(end.readBigInt64BE()), data }))
      .sort((a, b) => a.end - b.end)
      .flatMap(({ end, data }) => decodeBatch(data, end, from));
  }

  async read(topic: string, partition: number, offset: number): Promise<StoredRecord[]> {
    const [row] = await this.#query<StoredBatch>(
      `select end_offset, data from creel.log_batch
       where topic_id = (select id from creel.log_topic where name = $1) and partition = $2 and end_offset > $3
       order by end_offset limit 1`,
      [topic, partition, offset],
    );
    const records = row ? decodeBatch(row.data, Number(row.end_offset), offset) : [];
    return records[0]?.offset === offset ? records : [];
  }

  async extent(topic: string, partition: number): Promise<Extent | undefined> {
    const [row] = await this.#query<{ incarnation: string; start: string | null; end: string }>(
      `select replace(incarnation::text, '-', '') as incarnation, end_offset as end,
         (select b.end_offset - b.records from creel.log_batch b
          where b.topic_id = p.topic_id and b.partition = p.partition order by b.end_offset limit 1) as start
       from creel.log_topic t join creel.log_partition p on p.topic_id = t.id where name = $1 and partition = $2`,
      [topic, partition],
    );
    return row && { incarnation: row.incarnation, start: Number(row.start ?? row.end), end: Number(row.end) };
  }

  async committed(group: string, topic: string, partition: number): Promise<number> {
    const [row] = await this.#query<{ next_offset: string }>(
      `select next_offset from creel.log_commit c join creel.log_group g on g.id = c.group_id
       join creel.log_topic t on t.id = g.topic_id where g.name = $1 and t.name = $2 and c.partition = $3`,
      [group, topic, partition],
    );
    return Number(row?.next_offset ?? 0);
  }

  /** Drops the batches that are past their retention and that every group has committed. */
  async expire(signal?: AbortSignal): Promise<void> {
    while (!signal?.aborted && (await this.#expireSome()));
  }

  async #expireSome(): Promise<boolean> {
    const { rowCount } = await this.pool.query(
      `delete from creel.log_batch where (topic_id, partition, end_offset) in (
         select p.topic_id, p.partition, oldest.end_offset
         from creel.log_topic t join creel.log_partition p on p.topic_id = t.id, lateral (
           select end_offset, written_at from creel.log_batch b
           where b.topic_id = p.topic_id and b.partition = p.partition order by end_offset limit ${EXPIRE_ROWS}) oldest
         where extract(epoch from now() - oldest.written_at) * 1000 > t.retention_ms
           and oldest.end_offset <= all (
             select coalesce(c.next_offset, 0) from creel.log_group g
             left join creel.log_commit c on c.group_id = g.id and c.partition = p.partition where g.topic_id = t.id))`,
    );
    return Boolean(rowCount);
  }

  async #query<Row extends pg.QueryResultRow>(text: string, values: unknown[]): Promise<Row[]> {
    return (await retrying(RETRY_MS, isPassing, () => this.pool.query<Row>(text, values))).rows;
  }
}

interface StoredBatch {
  end_offset: string;
  data: Buffer;
}

/** A lost connection, a deadlock, too many connections, or a server that is stopping or starting. */
function isPassing(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || /^(08|40|53300|57P)/.test(error.code ?? '');
}
