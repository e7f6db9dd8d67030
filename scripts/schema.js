// Writes schema/ from the code. With --check, fails instead if it is out of date or does not compose.
require('./ensure-ready').ensureReady();

const fs = require('node:fs');
const { join } = require('node:path');
const { offlineServices } = require('../dist/gateway/offline');
const { composeSupergraph, fetchSdls } = require('../dist/gateway/supergraph');

const folder = join(__dirname, '..', 'schema');

async function generatedFiles() {
  const subgraphs = await fetchSdls(await offlineServices());
  return new Map([
    ...subgraphs.map(({ name, sdl }) => [`${name}.graphql`, sdl]),
    ['supergraph.graphql', `${composeSupergraph(subgraphs).trim()}\n`],
  ]);
}

async function main() {
  const files = await generatedFiles();
  if (!process.argv.includes('--check')) {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder);
    for (const [name, text] of files) fs.writeFileSync(join(folder, name), text);
    return;
  }
  const stored = (name) =>
    fs.existsSync(join(folder, name)) ? fs.readFileSync(join(folder, name), 'utf8') : undefined;
  const stale = [...new Set([...files.keys(), ...fs.readdirSync(folder)])].filter(
    (name) => stored(name) !== files.get(name),
  );
  if (stale.length > 0) throw new Error(`Out of date in schema/: ${stale.join(', ')}. Run "npm run schema".`);
  console.log('schema/ is current and composes.');
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
