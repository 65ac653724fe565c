import type { Cluster } from '../kafka/cluster.js';
import type { NativeClient } from './types.js';

const CONNECT_MS = 3000;
const DISCONNECT_MS = 8000;

export function clientConfig(cluster: Cluster): object {
  return {
    'bootstrap.servers': cluster.addresses.join(),
    'client.id': cluster.clientId,
    'socket.nagle.disable': true,
    'socket.keepalive.enable': true,
    // Half of this also passes between a new client's first connections, while one of libuv's threads waits.
    'reconnect.backoff.ms': 20,
    'reconnect.backoff.max.ms': 1000,
    'allow.auto.create.topics': false,
    'enable.metrics.push': false,
    // Sends its log to an event instead of standard error.
    event_cb: true,
  };
}

/** Connecting asks for metadata, and naming one topic spares that of all the others. */
export function connect(client: NativeClient, topic: string): Promise<void> {
  return new Promise((resolve, reject) => {
    client.connect({ topic, timeout: CONNECT_MS }, (error) => (error ? reject(error) : resolve()));
  });
}

export function disconnect(client: NativeClient): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, DISCONNECT_MS);
    client.disconnect(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
