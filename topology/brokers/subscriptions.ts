import type { Subscription } from './broker.js';

/** A broker's running subscriptions. Each is stopped once, however often it is asked to. */
export class Subscriptions {
  readonly #running = new Set<Subscription>();

  add(inner: Subscription): Subscription {
    let stopped: Promise<void> | undefined;
    const subscription: Subscription = {
      stop: () => (stopped ??= inner.stop().finally(() => this.#running.delete(subscription))),
    };
    this.#running.add(subscription);
    return subscription;
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.#running].map((subscription) => subscription.stop()));
  }
}
