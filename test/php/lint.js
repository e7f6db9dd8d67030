// Has PHP compile each file of the connectors. Any warning or deprecation fails, too.
const { spawnSync } = require('node:child_process');
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

const files = [join(__dirname, '..', '..', 'connectors'), __dirname]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.php'));

for (const file of files) {
  const options = ['-n', '-d', 'error_reporting=-1', '-d', 'display_errors=stderr', '-l', file];
  const { error, status, stderr } = spawnSync('php', options, { encoding: 'utf8' });
  if (error) throw new Error(`The command "php" could not be run: ${error.message}`);
  process.stderr.write(stderr);
  if (status !== 0 || stderr) process.exitCode = 1;
}
if (!process.exitCode) console.log(`${files.length} PHP files compile without a warning.`);
