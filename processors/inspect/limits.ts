import { createContext, Script } from 'node:vm';
import type { Content } from '../../schemas/content.js';
import { FaultError } from '../../schemas/fault.js';

/** What one expression may take on one document. */
export const BUDGET_MS = 5000;

export const NARROW_HINT = 'Keep such files away from this source with `fileName`, or give it a later `priority`.';

/** `reader` completes "the limit for …". */
export function requireSize(content: Content, mostBytes: number, reader: string, hint: string = NARROW_HINT): void {
  if (content.size <= mostBytes) return;
  const message = `the document has ${Math.ceil(content.size / 1e6)} MB, and the limit for ${reader} is ${mostBytes / 1e6} MB`;
  throw new FaultError({ code: 'too-large', message, place: {}, hint });
}

let timer: { script: Script; context: { work?: (() => unknown) | undefined } } | undefined;

/** Runs work that cannot yield, and ends it with a fault if it takes too long. Only node:vm can interrupt it. */
export function withinBudget<Result>(what: string, work: () => Result, ms: number = BUDGET_MS): Result {
  const { script, context } = (timer ??= { script: new Script('work()'), context: createContext({}) });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: ms }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      throw new FaultError({ code: 'too-slow', message: `${what} took more than ${ms / 1000} s`, place: {} });
    }
    if (!(error instanceof RangeError)) throw error;
    throw new FaultError({ code: 'too-deep', message: `the document is nested too deeply for ${what}`, place: {} });
  } finally {
    context.work = undefined;
  }
}
