import { loadProfile } from '../../../ops/index.js';
import { finish } from '../../../processors/inspect/document.js';
import { Router } from '../../../processors/inspect/router.js';
import { type Content, MemoryContent } from '../../../schemas/content.js';

type Document = string | Buffer | Content;

export const contentOf = (document: Document, chunkBytes?: number): Content =>
  typeof document === 'string' || Buffer.isBuffer(document)
    ? new MemoryContent(Buffer.from(document), chunkBytes)
    : document;

/** A profile for each inbox source, given as YAML or as a value. They are named a, b, c… */
export function profilesFor(...inboxes: unknown[]) {
  return Promise.all(
    inboxes.map((inbox, index) => {
      const yaml = `sources:\n  - inbox: ${typeof inbox === 'string' ? inbox : JSON.stringify(inbox)}`;
      return loadProfile(`${String.fromCharCode(97 + index)}.yaml`, { content: Buffer.from(yaml) });
    }),
  );
}

export async function route(inboxes: unknown[], document: Document, fileName?: string) {
  const routing = finish(new Router(await profilesFor(...inboxes)).route(contentOf(document), fileName));
  const takers = routing.routes.map(({ profile, only }) => profile.name + (only ? ` ${only.toString()}` : ''));
  return { ...routing, takers, fault: routing.rejected?.faults[0] };
}

export async function accepts(inbox: unknown, document: Document, fileName?: string) {
  const { takers, fault } = await route([inbox], document, fileName);
  if (fault && fault.code !== 'no-profile') throw new Error(fault.message);
  return takers.length > 0;
}
