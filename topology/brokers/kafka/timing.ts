/** Kafka's lowest allowed session, so that a killed node's partitions move soon. */
export const SESSION_MS = 6000;
export const HEARTBEAT_MS = 500;
/** How long a rebalance waits for a running handler. */
export const REBALANCE_MS = 30 * 60_000;
/** How long a publish, a read or an admin call is retried. */
export const RETRY_MS = 30_000;
