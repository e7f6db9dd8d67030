import { setTimeout as sleep } from 'node:timers/promises';
import type { DocumentNode } from 'graphql';
import type { JsonObject } from '../collections';
import { isTransient, messageOf } from '../errors';
import type { Logger, Metrics } from '../telemetry';
import { SERVICE_VIEWER } from '../viewer';
import { toApiError } from './public-errors';
import type { Subgraph } from './subgraph';

const STARTUP_RETRY_MS = 250;

/** Every service of the platform by name, wherever it runs. */
export class Peers {
  constructor(
    private readonly subgraphs: ReadonlyMap<string, Subgraph>,
    private readonly logger: Logger,
    private readonly metrics: Metrics,
  ) {}

  get names(): string[] {
    return [...this.subgraphs.keys()];
  }

  /** For one operation, which is counted. */
  subgraph(name: string): Subgraph {
    const subgraph = this.subgraphs.get(name);
    if (!subgraph) throw new Error(`There is no service named "${name}".`);
    this.metrics.subgraphCalls.inc({ service: name });
    return subgraph;
  }

  /** Calls a service, as Beadle itself by default, and returns the value of the operation's one field. */
  async call<Value>(
    name: string,
    document: DocumentNode,
    variables?: JsonObject,
    viewer = SERVICE_VIEWER,
  ): Promise<Value> {
    const result = await this.subgraph(name).execute({
      document,
      variables,
      viewer,
    });
    if (result.errors?.[0]) throw toApiError(result.errors[0], this.logger);
    return Object.values(result.data ?? {})[0] as Value;
  }

  /** Services may start in any order, so a question asked while starting waits for its answer. */
  async callWhenUp<Value>(name: string, document: DocumentNode): Promise<Value> {
    for (let lastReason: string | undefined; ; await sleep(STARTUP_RETRY_MS)) {
      try {
        return await this.call<Value>(name, document);
      } catch (error) {
        if (!isTransient(error)) throw error;
        const reason = messageOf((error as Error).cause ?? error);
        if (reason !== lastReason) this.logger.info(`Waiting for the ${name} service (${reason})`);
        lastReason = reason;
      }
    }
  }
}
