import { quote } from '../../../schemas/fault.js';
import { fail } from './value.js';

/** The members of an object in which `$name` is used, so that none can take another's place. */
export class Members {
  private readonly members = new Map<string, string | string[]>();
  /** Which repetition each array belongs to. */
  private readonly owners = new Map<string, object>();

  set(name: string | undefined, json: string): void {
    this.members.set(this.claim(name), json);
  }

  /** Adds an item to the array of that name. Only its `owner`, one run of one `$each`, may add to it. */
  append(name: string | undefined, json: string, owner: object): void {
    const items = name !== undefined && this.owners.get(name) === owner ? this.members.get(name) : undefined;
    if (Array.isArray(items)) return void items.push(json);
    const claimed = this.claim(name);
    this.members.set(claimed, [json]);
    this.owners.set(claimed, owner);
  }

  /** The object, or undefined if it has no members. */
  json(): string | undefined {
    if (this.members.size === 0) return undefined;
    const members = [...this.members].map(
      ([name, json]) => `${JSON.stringify(name)}:${typeof json === 'string' ? json : `[${json.join(',')}]`}`,
    );
    return `{${members.join(',')}}`;
  }

  private claim(name: string | undefined): string {
    if (!name) fail('empty-name', '$name is empty', 'give it a default with ??, or leave the node out with $if');
    if (this.members.has(name)) fail('duplicate-name', `two fields of one object are named ${quote(name)}`);
    return name;
  }
}
