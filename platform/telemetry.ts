import type { Logger } from 'pino';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';

export { createLogger, forRequest } from './logging';
export type { Logger };

/** What /metrics serves. It needs no token, so no label may name a forum or hold its data. */
export class Metrics {
  readonly registry = new Registry();
  readonly sqlStatements = this.counter('beadle_sql_statements_total', 'SQL statements sent.', 'service');
  readonly subgraphCalls = this.counter(
    'beadle_subgraph_calls_total',
    'Operations sent to subgraphs.',
    'service',
  );
  readonly verdicts = this.counter('beadle_verdicts_total', 'Verdicts reached.', 'verdict');

  readonly providerCalls = this.counter(
    'beadle_provider_calls_total',
    'Exchanges with outside providers.',
    'provider',
    'outcome',
  );

  readonly deliveryAttempts = this.counter(
    'beadle_delivery_attempts_total',
    'Attempts at deliveries.',
    'outcome',
  );

  readonly requestDuration = new Histogram({
    name: 'beadle_request_duration_seconds',
    help: 'Time until a request is answered, or its stream is open.',
    labelNames: ['route', 'status'] as const,
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
    registers: [this.registry],
  });

  readonly refusals = this.counter(
    'beadle_refusals_total',
    'Requests refused and connections dropped at a limit.',
    'limit',
  );

  /** It is read when it is scraped, so keeping it costs a request nothing. */
  gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: [this.registry],
      collect() {
        this.set(read());
      },
    });
  }

  private counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }
}
