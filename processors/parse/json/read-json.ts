import { type Fault, FaultError, quote } from '../../../schemas/fault.js';
import { NumberText, type Tree } from '../../../schemas/tree.js';
import { type Position, positionAfter } from '../text/position.js';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  END,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './characters.js';
import { explainUnexpected } from './explain-unexpected.js';

export interface ReadJsonOptions {
  readonly maxDepth?: number;
  readonly maxValues?: number;
  /** Where the text stands in its file. */
  readonly from?: Position | undefined;
  /** Told of the first few keys that occur twice in one object. The last value wins. */
  readonly warn?: ((warning: Fault) => void) | undefined;
}

/** Reads RFC 8259 with exact numbers and ordered keys. It throws a {@link FaultError} with line and column. */
export function readJson(text: string, options: ReadJsonOptions = {}): Tree {
  const { maxDepth = DEFAULT_DEPTH, maxValues = Infinity, warn, from } = options;
  return new JsonReader(text, maxDepth, maxValues, warn, from).read();
}

/** Above the limit for documents, since records and mappings wrap those. */
const DEFAULT_DEPTH = 1000;
const MOST_WARNINGS = 10;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class JsonReader {
  private at = 0;
  private values = 0;
  private warnings = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly maxValues: number,
    private readonly warn: ReadJsonOptions['warn'],
    private readonly from: Position | undefined,
  ) {}

  read(): Tree {
    const tree = this.value(0);
    if (this.peek() !== END) throw this.expected('the end of the document', 'A JSON document holds one value.');
    return tree;
  }

  private value(depth: number): Tree {
    if (++this.values > this.maxValues) throw this.fault('too-large', `there are more than ${this.maxValues} values`);
    const code = this.peek();
    if (code === QUOTE) return this.string();
    if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (depth >= this.maxDepth) throw this.fault('too-deep', `values are nested more than ${this.maxDepth} deep`);
      this.at++;
      return code === OPEN_OBJECT ? this.object(depth + 1) : this.array(depth + 1);
    }
    NUMBER.lastIndex = this.at;
    if (NUMBER.test(this.text)) return new NumberText(this.text.slice(this.at, (this.at = NUMBER.lastIndex)));
    if (this.takeWord('true')) return true;
    if (this.takeWord('false')) return false;
    if (this.takeWord('null')) return null;
    throw this.expected('a value');
  }

  private object(depth: number): Tree {
    const members = new Map<string, Tree>();
    if (this.take(CLOSE_OBJECT)) return members;
    do {
      if (this.peek() !== QUOTE) throw this.expected('a key in double quotes');
      const keyAt = this.at;
      const key = this.string();
      if (!this.take(COLON)) throw this.expected('":"');
      const size = members.size;
      if (members.set(key, this.value(depth)).size === size) this.repeated(key, keyAt);
    } while (this.take(COMMA));
    if (!this.take(CLOSE_OBJECT)) throw this.expected('"," or "}"');
    return members;
  }

  private array(depth: number): Tree {
    const items: Tree[] = [];
    if (this.take(CLOSE_ARRAY)) return items;
    do items.push(this.value(depth));
    while (this.take(COMMA));
    if (!this.take(CLOSE_ARRAY)) throw this.expected('"," or "]"');
    return items;
  }

  private string(): string {
    const { text } = this;
    const start = this.at;
    let hasEscapes = false;
    let at = start + 1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        this.at = at + 1;
        return hasEscapes ? (JSON.parse(text.slice(start, at + 1)) as string) : text.slice(start + 1, at);
      }
      if (code < 0x20) break;
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = this.at = at;
        if (!ESCAPE.test(text)) throw this.expected('an escape such as \\n', 'Write a backslash itself as \\\\.');
        at = ESCAPE.lastIndex - 1;
        hasEscapes = true;
      }
    }
    this.at = at;
    throw this.expected('a closing quote', 'Inside a string, write a line break as \\n and a tab as \\t.');
  }

  /** The next character that is not white space. */
  private peek(): number {
    for (const { text } = this; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) return code;
    }
    return END;
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  private takeWord(word: string): boolean {
    if (!this.text.startsWith(word, this.at)) return false;
    this.at += word.length;
    return true;
  }

  private repeated(key: string, at: number): void {
    if (this.warn === undefined || ++this.warnings > MOST_WARNINGS) return;
    const message = `the key ${quote(key)} occurs twice in one object, and only its last value is kept`;
    this.warn({ code: 'duplicate-key', message, place: positionAfter(this.text.slice(0, at), this.from) });
  }

  private expected(what: string, hint?: string): FaultError {
    const place = positionAfter(this.text.slice(0, this.at), this.from);
    return new FaultError(explainUnexpected(what, this.text.slice(this.at, this.at + 20), place, hint));
  }

  private fault(code: string, message: string): FaultError {
    const place = positionAfter(this.text.slice(0, this.at), this.from);
    return new FaultError({ code, message, place });
  }
}
