import { startBeadle } from '../../gateway/start-beadle';
import { readSettings } from '../../platform/settings';
import { ApiClient } from './api-client';
import { lockTable, newDatabase, sql } from './database';

export const OPERATOR_TOKEN = 'operator-token-for-tests';

export async function startOn(databaseUrl, environment = {}) {
  const settings = {
    PORT: '0',
    DATABASE_URL: databaseUrl,
    BEADLE_ADMIN_TOKEN: OPERATOR_TOKEN,
    BEADLE_LOG_LEVEL: 'error',
  };
  const beadle = await startBeadle(readSettings({ ...settings, ...environment }));
  return { ...beadle, databaseUrl, operator: new ApiClient(beadle.url, OPERATOR_TOKEN) };
}

/** The whole of Beadle on a database of its own, for the tests of one file. */
export function useBeadle(environment = {}) {
  const beadle = {
    newForum: (ruleset) => beadle.operator.newForum(ruleset),
    sql: (text, values) => sql(beadle.databaseUrl, text, values),
    lock: (table, mode) => lockTable(beadle.databaseUrl, table, mode),
  };
  beforeAll(async () => Object.assign(beadle, await startOn(await newDatabase(), environment)));
  afterEach(() => ApiClient.closeStreams());
  afterAll(() => beadle.stop());
  return beadle;
}
