import type { Logger } from '../../schemas/logger.js';

/** Logs to standard error: lines for a person on a terminal, and JSON anywhere else. */
export async function createLogger(): Promise<Logger> {
  const { pino } = await import('pino');
  const debug = Boolean(process.env.CREEL_DEBUG);
  const logger: Logger = pino(
    {
      level: debug ? 'debug' : 'info',
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      // An error's other properties may hold a query's values or a connection's password.
      serializers: { err: (error: unknown) => (debug && error instanceof Error ? error.stack : describeError(error)) },
    },
    process.stderr.isTTY ? { write: (line: string) => process.stderr.write(readable(line)) } : process.stderr,
  );
  return logger;
}

/** Node reports a refused connection to a name with several addresses as an error without a message. */
export function describeError(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(describeError).join('; ');
  return error instanceof Error ? error.message : String(error);
}

function readable(line: string): string {
  const { time, level, msg, ...fields } = JSON.parse(line) as { time: string; level: string; msg: string };
  const details = Object.entries(fields).map(([name, value]) => `  ${name}=${JSON.stringify(value)}`);
  return `${new Date(time).toTimeString().slice(0, 8)} ${level.padEnd(5)} ${msg}${details.join('')}\n`;
}
