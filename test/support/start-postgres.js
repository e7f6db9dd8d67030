const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { startEmbeddedPostgres } = require('../../dist/platform/database/embedded/embedded-postgres');
const { createLogger } = require('../../dist/platform/telemetry');

/** One real PostgreSQL for the whole run, unless TEST_DATABASE_URL names one. Each suite makes its own database. */
module.exports = async () => {
  const scratch = (process.env.TEST_SCRATCH = fs.mkdtempSync(join(tmpdir(), 'beadle-test-')));
  if (process.env.TEST_DATABASE_URL) return;
  globalThis.postgres = await startEmbeddedPostgres(join(scratch, 'data'), createLogger('warn'));
  process.env.TEST_DATABASE_URL = globalThis.postgres.url;
};
