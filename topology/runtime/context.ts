import type { PayloadStore } from '../../connectors/sql/payload-store.js';
import type { Logger } from '../../schemas/logger.js';
import type { Profile } from '../../schemas/profile.js';
import type { Broker } from '../brokers/broker.js';
import type { Graph } from '../graph.js';
import type { Topics } from './topics.js';
import type { Turns } from './turns.js';

/** What the parts of a running pipeline share. */
export interface Context {
  readonly graph: Graph;
  readonly broker: Broker;
  readonly topics: Topics;
  readonly payloads: PayloadStore;
  readonly profiles: ReadonlyMap<string, Profile>;
  readonly turns: Turns;
  readonly log: Logger;
}
