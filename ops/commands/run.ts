import { CommanderError } from 'commander';
import { WorkspaceError } from '../workspace/workspace-error.js';
import { BAD_CALL, DONE } from './exit-status.js';
import { createProgram } from './program.js';

/** Runs one call of `creel`. It sets the status and leaves the process to end, since exiting could cut output short. */
export async function run(args: readonly string[]): Promise<void> {
  // A reader such as `head` may leave early. Writers that care learn of a failure from their callback.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? DONE : BAD_CALL;
    } else {
      if (process.env.CREEL_DEBUG) console.error(error);
      else process.stderr.write(`${describeFailure(error)}\n`);
      process.exitCode = BAD_CALL;
    }
  }
}

function describeFailure(error: unknown): string {
  if (error instanceof WorkspaceError) {
    return error.problems.length > 1 ? `${error.message}\n\n${error.problems.length} problems` : error.message;
  }
  // A refused connection to a name with several addresses has no message of its own.
  if (error instanceof AggregateError && error.message === '') return error.errors.map(describeFailure).join('\n');
  return `creel: ${error instanceof Error ? error.message : String(error)}`;
}
