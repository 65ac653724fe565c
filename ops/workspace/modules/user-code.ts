import { inspect } from 'node:util';
import { FaultError } from '../../../schemas/fault.js';
import { REJECTED } from './toolkit.js';

export type UserFunction = (...args: unknown[]) => unknown;

/** One export of a user's module. */
export interface UserCode {
  readonly name: string;
  /** As a message names it: `the function checkDigit of modules/acme.mjs`. */
  readonly label: string;
  /** The module's URL, by which its lines are found in a stack. */
  readonly url: string;
  readonly run: UserFunction;
}

const LONGEST_MESSAGE = 500;

/** Anything may be thrown. */
export function messageOf(thrown: unknown): string {
  const text = thrown instanceof Error ? thrown.message : thrown;
  return (typeof text === 'string' ? text : inspect(text, { depth: 1 })).slice(0, LONGEST_MESSAGE);
}

/** ` at line 3`, if the stack leads into the module. */
export function atLine(stack: unknown, url: string): string {
  const line = typeof stack === 'string' ? /^\d+/.exec(stack.split(`${url}:`)[1] ?? '')?.[0] : undefined;
  return line === undefined ? '' : ` at line ${line}`;
}

export function faultOf(thrown: unknown, { label, url }: UserCode): FaultError {
  if (thrown instanceof FaultError) return thrown;
  if (thrown instanceof Error && REJECTED in thrown) {
    return new FaultError({ code: 'rejected', message: messageOf(thrown), place: {} });
  }
  const line = thrown instanceof Error ? atLine(thrown.stack, url) : '';
  return new FaultError({ code: 'module-failed', message: `${label} failed${line}: ${messageOf(thrown)}`, place: {} });
}

export function call(code: UserCode, args: readonly unknown[]): unknown {
  try {
    return code.run(...args);
  } catch (thrown) {
    throw faultOf(thrown, code);
  }
}

export function wrongResult({ label }: UserCode, result: unknown, expected: string): FaultError {
  const isPromise = result instanceof Promise;
  // Nobody waits for it, and left alone its failure would end the process.
  if (isPromise) result.catch(() => undefined);
  const found = isPromise ? 'a promise' : inspect(result, { depth: 0, breakLength: Infinity }).slice(0, 80);
  const message = `${label} returned ${found}, but must return ${expected}`;
  return new FaultError({ code: 'module-failed', message, place: {} });
}

/** A promise that never settles must not hold its caller for ever. */
export async function withinDeadline<Value>(promise: Value | Promise<Value>, ms: number): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, fail) => {
    timer = setTimeout(() => fail(new Error(`it gave no answer in ${ms / 1000} s`)), ms);
  });
  try {
    return await Promise.race([promise, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
