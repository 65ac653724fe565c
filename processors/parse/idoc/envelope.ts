import type { Envelope } from '../../../schemas/record.js';
import type { Fields } from './segment.js';
import { VERSION_4 } from './versions.js';

/** An IDoc's control record, in the terms that all EDI formats share. */
export class IdocEnvelope implements Envelope {
  readonly type: string;
  readonly version: string;
  readonly release: string;
  readonly agency = '';
  readonly sender: string;
  readonly receiver: string;
  readonly interchange: string;
  readonly reference: string;
  readonly test: true | undefined;
  readonly #control: Fields;
  #details: Readonly<Record<string, string>> | undefined;

  constructor(control: Fields) {
    this.#control = control;
    this.type = this.field('MESTYP');
    // Release 2 of SAP has only the older field.
    this.version = this.field('IDOCTYP') || this.field('DOCTYP');
    this.release = this.field('DOCREL');
    this.sender = this.field('SNDPRN');
    this.receiver = this.field('RCVPRN');
    this.interchange = this.field('REFINT');
    this.reference = this.field('DOCNUM');
    this.test = this.field('TEST') !== '' || undefined;
  }

  get details(): Readonly<Record<string, string>> {
    return (this.#details ??= {
      ...Object.fromEntries(
        [...VERSION_4.control.keys(), ...this.#control.keys()].map((name) => [name, this.field(name)]),
      ),
      IDOCTYP: this.version,
    });
  }

  private field(name: string): string {
    const value = this.#control.get(name);
    return typeof value === 'string' ? value : '';
  }
}
