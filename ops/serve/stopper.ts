import type { Logger } from '../../schemas/logger.js';

type StopStep = () => Promise<void> | void;

/** Stops what a process has started, last first, and goes on if one part fails. */
export class Stopper {
  private readonly steps: StopStep[] = [];

  constructor(private readonly log: Logger) {}

  add(step: StopStep): void {
    this.steps.unshift(step);
  }

  async stop(): Promise<void> {
    for (const step of this.steps.splice(0)) {
      try {
        await step();
      } catch (err) {
        this.log.warn({ err }, 'a part did not stop cleanly');
      }
    }
  }
}
