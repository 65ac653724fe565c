import type { Headers, StoredRecord } from '../broker.js';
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

/** Headers as node-rdkafka takes them, one object each. It copies them, so the next record can use the same objects. */
export class HeaderList {
  readonly #names: string[] = [];
  readonly #list: Record<string, string>[] = [];

  of(headers: Headers): Record<string, string>[] {
    let count = 0;
    for (const name in headers) {
      const value = headers[name] as string;
      if (this.#names[count] === name) (this.#list[count] as Record<string, string>)[name] = value;
      else [this.#names[count], this.#list[count]] = [name, { [name]: value }];
      count++;
    }
    if (count < this.#list.length) this.#list.length = this.#names.length = count;
    return this.#list;
  }
}
