// Runs before anything is installed, so it uses only Node's own modules.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const SOURCES = [
  'cli',
  'examples',
  'explorer',
  'gateway',
  'platform',
  'rules',
  'services',
  'text',
  'plugin.ts',
  'tsconfig.json',
  'package-lock.json',
];
const BUILD_STAMP = join(root, 'dist', '.sources');

function run(command, args, what) {
  // Standard output is left to Beadle.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`beadle: ${what} failed. The reason is above.`);
  process.exit(1);
}

function readJson(...path) {
  const file = join(root, ...path);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** npm writes its own lockfile into node_modules last, so an install that was cut short has none. */
function isInstalled() {
  const installed = readJson('node_modules', '.package-lock.json')?.packages ?? {};
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

function digestOfSources() {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = fs.statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(path).update(fs.readFileSync(join(root, path)));
    else if (stats) for (const entry of fs.readdirSync(join(root, path)).sort()) add(`${path}/${entry}`);
  };
  SOURCES.forEach(add);
  return hash.digest('hex');
}

function build() {
  const digest = digestOfSources();
  if (fs.existsSync(BUILD_STAMP) && fs.readFileSync(BUILD_STAMP, 'utf8') === digest) return;
  console.error('Building Beadle…');
  fs.rmSync(join(root, 'dist'), { recursive: true, force: true });
  // Checking types takes most of the compiler's time, and `npm run typecheck` does that.
  run(process.execPath, [require.resolve('typescript/bin/tsc'), '--noCheck'], 'Compiling');
  run(process.execPath, [join(__dirname, 'bundle-explorer.js')], 'Bundling');
  fs.chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
  fs.writeFileSync(BUILD_STAMP, digest);
}

/** Installs and builds whatever is missing or out of date. */
function ensureReady() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`beadle: Node ${process.versions.node} is too old. Install 20.19 or later.`);
    process.exit(1);
  }
  if (!isInstalled()) {
    console.error('Installing dependencies…');
    const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
    run(
      npm[0],
      [
        ...npm.slice(1),
        'ci',
        '--global=false',
        '--location=project',
        `--prefix=${root}`,
        '--dry-run=false',
        '--include=dev',
        '--ignore-scripts',
        '--no-audit',
        '--no-fund',
        '--loglevel=error',
      ],
      'Installing',
    );
  }
  build();
}

module.exports = { build, ensureReady };
