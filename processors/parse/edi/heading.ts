import type { Dialect, Heading, Headers } from './dialect.js';
import type { Tape } from './tape.js';

/** A message's envelope. It keeps the headers out of sight, and reads its details from them when they are wanted. */
export class MessageHeading implements Heading {
  readonly type: string;
  readonly version: string;
  readonly release: string;
  readonly agency: string;
  readonly sender: string;
  readonly receiver: string;
  readonly interchange: string;
  readonly reference: string;
  readonly group: string | undefined;
  readonly test: true | undefined;
  readonly #dialect: Dialect;
  readonly #headers: Headers;
  readonly #message: Tape;
  #details: Readonly<Record<string, string>> | undefined;

  constructor(dialect: Dialect, headers: Headers, message: Tape) {
    const heading = dialect.heading(headers.interchangeHeader, headers.groupHeader, message);
    this.type = heading.type;
    this.version = heading.version;
    this.release = heading.release;
    this.agency = heading.agency;
    this.sender = heading.sender;
    this.receiver = heading.receiver;
    this.interchange = heading.interchange;
    this.reference = heading.reference;
    this.group = heading.group;
    this.test = heading.test;
    this.#dialect = dialect;
    this.#headers = headers;
    this.#message = message;
  }

  get details(): Readonly<Record<string, string>> {
    return (this.#details ??= this.#dialect.details(this.#headers, this.#message));
  }
}
