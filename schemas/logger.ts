type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** Fields name a document; they never hold its payload or a secret. Errors go under `err`. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

const ignore: LogMethod = () => undefined;

export const silentLogger: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
