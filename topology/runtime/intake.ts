import type { Intake, Submission } from '../../schemas/connector.js';
import type { Headers } from '../brokers/broker.js';
import { HEADER, RECORD_VERSION, definedHeaders, routedTo } from '../records/headers.js';
import { hashKey } from '../records/keys.js';
import { traceparentFor } from '../records/trace-context.js';
import type { Context } from './context.js';
import { Outbox } from './outbox.js';

export function headersOf({ id, profile, fileName, traceparent }: Submission, { profiles }: Context): Headers {
  const headers = definedHeaders({
    [HEADER.id]: id,
    [HEADER.trace]: traceparentFor(traceparent),
    [HEADER.file]: fileName,
  });
  const known = profile === undefined ? undefined : profiles.get(profile);
  // Anyone may write to the inbound topic. There, the version also says that the id is Creel's.
  return known ? routedTo(known, headers) : { ...headers, [HEADER.version]: RECORD_VERSION };
}

/** The way in for documents that nobody waits for. One whose profile is known skips the inspect stage. */
export function createIntake(context: Context): Intake {
  const { inbound, bulk } = context.graph;
  return {
    async submit(sequence, documents) {
      const outbox = new Outbox(context);
      const slot = hashKey(Buffer.from(sequence));
      for (const document of documents) {
        const topic = document.profile === undefined ? inbound : bulk.inspected;
        outbox.add(topic, null, document.content, headersOf(document, context), slot);
      }
      await outbox.flush();
    },
  };
}
