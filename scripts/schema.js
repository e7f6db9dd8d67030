// Writes schema/, docs/reference.md and the types of the dashboard and the client from the code.
// With --check, fails instead if they are out of date.
require('./ensure-ready').ensureReady(['server']);

const fs = require('node:fs');
const { join } = require('node:path');
const { askOffline, offlineServices } = require('../dist/gateway/offline');
const { composeSupergraph, fetchSdls } = require('../dist/gateway/supergraph');
const { clientTypes } = require('./client-types');
const { operationTypes, publicSchema } = require('./operations');
const { CATALOGUE, referencePage } = require('./reference');

const inProject = (path) => join(__dirname, '..', path);

async function generatedFiles() {
  const services = await offlineServices();
  const subgraphs = await fetchSdls(services);
  const supergraph = composeSupergraph(subgraphs);
  return new Map([
    ...subgraphs.map(({ name, sdl }) => [`schema/${name}.graphql`, sdl]),
    ['schema/supergraph.graphql', `${supergraph.trim()}\n`],
    ['client/schema-types.ts', clientTypes(publicSchema(supergraph))],
    ['dashboard/src/api/schema.d.ts', operationTypes(supergraph)],
    [
      'schema/ruleset.schema.json',
      `${JSON.stringify(await askOffline(services, 'inspection', '{ rulesetSchema }'), null, 2)}\n`,
    ],
    ['docs/reference.md', referencePage(await askOffline(services, 'inspection', CATALOGUE))],
  ]);
}

async function main() {
  const files = await generatedFiles();
  const present = fs.readdirSync(inProject('schema')).map((name) => `schema/${name}`);
  const stored = (path) =>
    fs.existsSync(inProject(path)) ? fs.readFileSync(inProject(path), 'utf8') : undefined;
  const stale = [...new Set([...files.keys(), ...present])].filter(
    (path) => stored(path) !== files.get(path),
  );

  if (!process.argv.includes('--check')) {
    for (const path of stale) {
      if (files.has(path)) fs.writeFileSync(inProject(path), files.get(path));
      else fs.rmSync(inProject(path));
    }
  } else if (stale.length > 0) throw new Error(`Out of date: ${stale.join(', ')}. Run "npm run schema".`);
  console.log('schema/ is current and composes.');
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
