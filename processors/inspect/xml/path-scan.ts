import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Steps } from '../document.js';
import { readElements, type Tag } from './read-elements.js';
import type { SimplePath } from './simple-path.js';

/** Follows one path through a stream of tags. */
class Follower {
  /** Undefined while it is still open. */
  found: boolean | undefined;
  /** For each open element, the steps that its children may take. The bit after the last step marks an arrival. */
  private readonly states: number[] = [1];
  /** The text so far of each open element that the path has arrived at. */
  private readonly texts: string[] = [];
  private readonly arrived: number;

  constructor(private readonly path: SimplePath) {
    this.arrived = 1 << path.steps.length;
  }

  open(tag: Tag): void {
    const { steps, text } = this.path;
    const waiting = (this.states.at(-1) ?? 0) & ~this.arrived;
    let next = 0;
    for (let index = 0; waiting >> index !== 0; index++) {
      const step = (waiting >> index) & 1 ? steps[index] : undefined;
      if (step?.isDeep) next |= 1 << index;
      if (step?.tests.every((test) => test(tag))) next |= 2 << index;
    }
    this.states.push(next);
    if (next === 0 && !tag.parent) this.found = false;
    if (!(next & this.arrived)) return;
    if (text === undefined) this.found = true;
    else this.texts.push('');
  }

  text(piece: string): void {
    const { texts, path } = this;
    if (texts.length === 0 || !path.text) return;
    const { isOwn, equals = piece } = path.text;
    if (!isOwn) texts.forEach((text, index) => (texts[index] = text.length > equals.length ? text : text + piece));
    else if ((this.states.at(-1) ?? 0) & this.arrived && piece === equals) this.found = true;
  }

  close(): void {
    if (!((this.states.pop() ?? 0) & this.arrived)) return;
    const text = this.texts.pop();
    if (this.path.text?.isOwn === false && text === this.path.text.equals) this.found = true;
  }
}

/** One pass over a document for the simple paths of all xml inspectors. It reads only as far as it is asked to. */
export class PathScan {
  root: Tag | undefined;
  private readonly followers: ReadonlyMap<SimplePath, Follower>;
  private readonly steps: Steps<void>;
  private failure: FaultError | undefined;

  constructor(content: Content, paths: readonly SimplePath[]) {
    this.followers = new Map(paths.map((path) => [path, new Follower(path)]));
    const all = [...this.followers.values()];
    const text = (piece: string): void => {
      for (const follower of all) if (follower.found === undefined) follower.text(piece);
    };
    this.steps = readElements(content, {
      open: (tag) => {
        this.root ??= tag;
        for (const follower of all) if (follower.found === undefined) follower.open(tag);
      },
      close() {
        for (const follower of all) if (follower.found === undefined) follower.close();
      },
      text: paths.some((path) => path.text) ? text : undefined,
    });
  }

  /** Damage behind the place that decides a path does not count. The profile's parser will report it. */
  *finds(path: SimplePath): Steps<boolean> {
    const follower = this.followers.get(path);
    try {
      while (follower?.found === undefined && !this.steps.next().done) yield;
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      this.failure = error;
    }
    if (follower?.found === undefined && this.failure) throw this.failure;
    return follower?.found ?? false;
  }
}
