import type { Outlet, Output } from '../../schemas/connector.js';
import type { Profile } from '../../schemas/profile.js';
import type { Lane } from '../graph.js';
import { HEADER, RECORD_VERSION } from '../records/headers.js';
import { addReply } from '../records/replies.js';
import { traceparentFor } from '../records/trace-context.js';
import type { Context } from '../runtime/context.js';
import { Outbox } from '../runtime/outbox.js';
import type { Results, Stage } from '../runtime/stage.js';

/** Gives each profile's outputs to its sinks a batch at a time, and answers callers once all sinks have them. */
export function deliverStage(lane: Lane, context: Context): Stage {
  const outlet = outletOf(context);
  // Partitions run side by side, each with results of its own.
  const gathered = new WeakMap<Results, Map<Profile, Output[]>>();

  async function deliver({ sinks, renderer }: Profile, outputs: readonly Output[]): Promise<void> {
    for (const sink of sinks) await sink.write(outputs, outlet);
    if (!lane.live) return;
    const { status = 200, contentType = renderer.contentType } = sinks.find((sink) => sink.reply)?.reply ?? {};
    const replies = new Outbox(context);
    for (const { id, content } of outputs) {
      addReply(replies, context.graph.replies, id, { kind: 'output', status, contentType, body: content });
    }
    await replies.flush();
  }

  return {
    name: 'deliver',
    lane,
    process(work, results) {
      const profile = results.profileOf(work);
      if (!profile) return undefined;
      const byProfile = gathered.get(results) ?? new Map<Profile, Output[]>();
      const outputs = byProfile.get(profile) ?? [];
      outputs.push({
        id: work.id,
        profile: profile.name,
        key: work.key,
        traceparent: traceparentFor(work.headers[HEADER.trace]),
        extension: profile.renderer.extension,
        content: work.content,
      });
      results.keep(work);
      gathered.set(results, byProfile.set(profile, outputs));
      return undefined;
    },
    async finish(results) {
      const byProfile = gathered.get(results) ?? [];
      gathered.delete(results);
      for (const [profile, outputs] of byProfile) await deliver(profile, outputs);
    },
  };
}

function outletOf(context: Context): Outlet {
  return {
    async publish(topic, outputs) {
      const outbox = new Outbox(context);
      for (const { id, profile, key, traceparent, content } of outputs) {
        outbox.add(topic, key, content, {
          [HEADER.version]: RECORD_VERSION,
          [HEADER.id]: id,
          [HEADER.profile]: profile,
          [HEADER.trace]: traceparent,
        });
      }
      await outbox.flush();
    },
  };
}
