import type { StoredRecord } from '../broker.js';
import { setHeader } from '../headers.js';
import type { NativeMessage } from './types.js';

const EMPTY = Buffer.alloc(0);

export function toRecord(message: NativeMessage): StoredRecord {
  const headers: Record<string, string> = {};
  for (const header of message.headers ?? []) {
    const [name] = Object.keys(header);
    // node-rdkafka assigns each header to an empty object, where `__proto__` becomes the prototype.
    if (name === undefined) setHeader(headers, '__proto__', (Object.getPrototypeOf(header) as Buffer).toString());
    else headers[name] = (header[name] as Buffer).toString();
  }
  return { offset: message.offset, key: message.key, value: message.value ?? EMPTY, headers };
}
