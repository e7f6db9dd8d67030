import pino, { type Logger } from 'pino';
import { Counter, Registry } from 'prom-client';
import { messageOf, systemCode } from './errors';

export type { Logger };

export function createLogger(level: string): Logger {
  // A database error carries its parameters, which are users' text. Only these parts are logged.
  const err = (error: unknown) => ({
    message: messageOf(error),
    code: systemCode(error) || undefined,
    stack: (error as Error | undefined)?.stack,
  });
  return pino(
    { level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err } },
    process.stderr,
  );
}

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

  private counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }
}
