/** npm passes a terminal's Ctrl-C on, so one key press can arrive twice. */
const SAME_PRESS_MS = 1_000;

/** Resolves at the first request to stop. A later one ends the process at once, which loses nothing either. */
export function untilStopSignal(): Promise<undefined> {
  return new Promise((resolve) => {
    let askedAt: number | undefined;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => {
        askedAt ??= performance.now();
        if (performance.now() - askedAt > SAME_PRESS_MS) process.exit(130);
        resolve(undefined);
      });
    }
  });
}
