import type { Migrations } from '../../../connectors/sql/migrate.js';

/** Carries `<sender> <topic id>:<partition>:<end offset> …` after an append, and nothing when a group changed. */
export const CHANNEL = 'creel_log';

export const logTables: Migrations = {
  part: 'log',
  steps: [
    `create table creel.log_topic (
       id integer generated always as identity primary key,
       name text not null unique,
       incarnation uuid not null default gen_random_uuid(),
       partitions integer not null check (partitions > 0),
       retention_ms bigint -- null keeps for ever
     );
     create table creel.log_partition (
       topic_id integer not null references creel.log_topic on delete cascade,
       partition integer not null,
       end_offset bigint not null default 0,
       primary key (topic_id, partition)
     ) with (fillfactor = 20);
     create table creel.log_batch (
       topic_id integer not null,
       partition integer not null,
       end_offset bigint not null,
       records integer not null,
       append_id uuid not null,
       written_at timestamptz not null default clock_timestamp(),
       data bytea not null,
       primary key (topic_id, partition, end_offset),
       foreign key (topic_id, partition) references creel.log_partition on delete cascade
     );
     alter table creel.log_batch alter data set storage external;
     -- An id is also the first key of the group's advisory locks, so it starts far from other programs' keys.
     create table creel.log_group (
       id integer generated always as identity (start 1668441445) primary key,
       name text not null,
       topic_id integer not null references creel.log_topic on delete cascade,
       unique (topic_id, name)
     );
     create table creel.log_commit (
       group_id integer not null references creel.log_group on delete cascade,
       partition integer not null,
       next_offset bigint not null,
       primary key (group_id, partition)
     ) with (fillfactor = 20);

     -- A partition's row stays locked until the commit, so its offsets become visible in order.
     create function creel.log_append(
       sender text, append uuid, is_retry boolean,
       topics text[], parts integer[], counts integer[], sizes integer[], bytes bytea
     ) returns text language plpgsql as $$
     declare
       at integer := 1;
       topic integer;
       head bigint;
       ends text[] := '{}';
     begin
       for i in 1 .. cardinality(topics) loop
         if is_retry and i = 1 then
           -- Only the answer may have been lost. The lock waits for an earlier try that is still running.
           select p.topic_id into topic from creel.log_partition p join creel.log_topic t on t.id = p.topic_id
             where t.name = topics[1] and p.partition = parts[1] for no key update of p;
           perform from (select append_id from creel.log_batch where topic_id = topic and partition = parts[1]
             order by end_offset desc limit 10000) recent where append_id = append;
           if found then return null; end if;
         end if;
         update creel.log_partition set end_offset = end_offset + counts[i]
           where topic_id = (select id from creel.log_topic where name = topics[i]) and partition = parts[i]
           returning topic_id, end_offset into topic, head;
         if not found then
           raise 'the topic % does not exist or has no partition %', topics[i], parts[i];
         end if;
         insert into creel.log_batch (topic_id, partition, end_offset, records, append_id, data)
           values (topic, parts[i], head, counts[i], append, substring(bytes from at for sizes[i]));
         at := at + sizes[i];
         ends := ends || (topic || ':' || parts[i] || ':' || head);
       end loop;
       perform pg_notify('${CHANNEL}',
         case when cardinality(ends) > 200 then '' else sender || ' ' || array_to_string(ends, ' ') end);
       return array_to_string(ends, ' ');
     end $$;`,
  ],
};
