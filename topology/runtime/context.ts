import type { PayloadStore } from '../../connectors/sql/payload-store.js';
import type { Logger } from '../../schemas/logger.js';
import type { Profile } from '../../schemas/profile.js';
import type { Broker } from '../brokers/broker.js';
import type { Graph } from '../graph.js';

/** What the parts of a running pipeline share. */
export interface Context {
  readonly graph: Graph;
  readonly broker: Broker;
  /** Of every topic that this node writes. */
  readonly partitions: ReadonlyMap<string, number>;
  readonly payloads: PayloadStore;
  readonly profiles: ReadonlyMap<string, Profile>;
  readonly log: Logger;
}
