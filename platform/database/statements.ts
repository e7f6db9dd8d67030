import type { Client, QueryResultRow } from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import { corkForNow } from '../async/cork';
import { entryOf, storable } from '../collections';
import { digestOf } from '../digest';

// For the statements that every post needs. Building and planning one costs more than running it, so each is
// prepared once for a connection. Pass a batch as JSON: with an array, PostgreSQL goes on planning for each length.

interface Pipeline {
  client: Client;
  /** What has been sent and not waited for. Each settles with its error, if any. */
  unanswered: Promise<Error | undefined>[];
  isCommitting?: true;
}

const pipelines = new WeakMap<EntityManager, Pipeline>();
const names = new Map<string, string>();
const plannedAt = new WeakMap<Client, number>();

/** A plan made for an empty table can be ruinous for a full one, and PostgreSQL may keep it for a minute of a raid. */
const PLAN_LIFE_MS = 5000;

/** `text` must be one of a fixed few, since every connection keeps it for good. */
export async function read<Row extends QueryResultRow>(
  manager: EntityManager,
  text: string,
  values: unknown[],
): Promise<Row[]> {
  const client = pipelines.get(manager)?.client;
  if (client) return send<Row>(manager, client, text, values);

  const runner = manager.queryRunner ?? manager.dataSource.createQueryRunner();
  // Its connection has been lost, and with it the transaction.
  if (runner.isReleased) throw new Error('The connection is already released.');
  try {
    return await send<Row>(manager, (await runner.connect()) as Client, text, values);
  } finally {
    if (!manager.queryRunner) await runner.release();
  }
}

/** Like `read`. In a `pipelined` transaction it does not wait: what follows runs after it, and a failure fails the whole. */
export async function write(manager: EntityManager, text: string, values: unknown[]): Promise<void> {
  const pipeline = pipelines.get(manager);
  if (!pipeline) return void (await read(manager, text, values));
  pipeline.unanswered.push(
    send(manager, pipeline.client, text, values).then(noError, (error: Error) => error),
  );
}

/** A transaction that waits for the server only where it reads, and at its end. It resolves once it has committed. */
export async function pipelined<Result>(
  database: DataSource,
  work: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  const runner = database.createQueryRunner();
  const { manager } = runner;
  const pipeline: Pipeline = { client: (await runner.connect()) as Client, unanswered: [] };
  const firstFailure = async () => (await Promise.all(pipeline.unanswered)).find((error) => error);
  pipelines.set(manager, pipeline);
  // Or TypeORM would begin and commit a transaction of its own in the middle of this one.
  Object.assign(runner, { isTransactionActive: true, transactionDepth: 1 });
  try {
    await write(manager, 'BEGIN', []);
    const result = await work(manager);
    if (!pipeline.isCommitting) await write(manager, 'COMMIT', []);
    const failure = await firstFailure();
    if (failure) throw failure;
    return result;
  } catch (error) {
    // A read that follows a failed write is only told that the transaction is over.
    const cause = (await firstFailure()) ?? error;
    await pipeline.client.query('ROLLBACK').catch(noError);
    throw cause;
  } finally {
    pipelines.delete(manager);
    await runner.release();
  }
}

/** The last statement of a `pipelined` transaction. The commit goes with it, and does not wait for its rows. */
export function commitWith<Row extends QueryResultRow>(
  manager: EntityManager,
  text: string,
  values: unknown[],
): Promise<Row[]> {
  const pipeline = pipelines.get(manager);
  if (!pipeline) throw new Error('Only a pipelined transaction can be committed with a statement.');
  const rows = read<Row>(manager, text, values);
  pipeline.isCommitting = true;
  void write(manager, 'COMMIT', []);
  return rows;
}

/** As a parameter of the type jsonb, which holds no half of a character. */
export function asJson(value: unknown): string {
  const json = JSON.stringify(value);
  return json.includes('\\ud') ? JSON.stringify(storable(value)) : json;
}

const noError = () => undefined;

async function send<Row extends QueryResultRow>(
  { dataSource }: EntityManager,
  client: Client,
  text: string,
  values: unknown[],
): Promise<Row[]> {
  const name = entryOf(names, text, () => digestOf(text));
  dataSource.logger.logQuery(text);

  corkForNow(client.connection.stream);
  const [now, since] = [performance.now(), plannedAt.get(client)];
  if (since === undefined || now > since + PLAN_LIFE_MS) {
    plannedAt.set(client, now);
    // It fails only if the statement after it does.
    if (since !== undefined) client.query('DISCARD PLANS').catch(noError);
  }
  return (await client.query<Row>({ name, text, values })).rows;
}
