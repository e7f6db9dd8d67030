// Runs before anything is installed, so it uses only Node's own modules.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const dist = join(root, 'dist');
const node = (what, ...args) => run(process.execPath, args, what);

/** Each part has a stamp of its own, so that a change to one rebuilds only that. */
const PARTS = {
  server: {
    sources: [
      'bench',
      'cli',
      'client',
      'examples',
      'gateway',
      'models',
      'platform',
      'rules',
      'services',
      'text',
      'training',
      'plugin.ts',
      'tsconfig.json',
    ],
    make() {
      // Checking types takes most of the compiler's time, and `npm run typecheck` does that.
      node('Compiling', require.resolve('typescript/bin/tsc'), '--noCheck');
      fs.chmodSync(join(dist, 'cli', 'main.js'), 0o755);
    },
  },
  explorer: {
    sources: ['explorer', 'scripts/bundle-explorer.js'],
    make: () => node('Bundling the explorer', join(__dirname, 'bundle-explorer.js')),
  },
  dashboard: {
    sources: ['dashboard', 'rules', 'text', 'scripts/bundle-dashboard.js'],
    make: () => node('Bundling the dashboard', join(__dirname, 'bundle-dashboard.js')),
  },
};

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

function digestOf(sources) {
  const hash = createHash('sha256');
  const add = (path) => {
    const stats = fs.statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(path).update(fs.readFileSync(join(root, path)));
    else if (stats) for (const entry of fs.readdirSync(join(root, path)).sort()) add(`${path}/${entry}`);
  };
  sources.forEach(add);
  return hash.digest('hex');
}

/** The pages have a folder each in dist/. Everything else there is the server's. */
function removeOutput(part) {
  const ownerOf = (entry) => /^\.?(explorer|dashboard)\b/.exec(entry)?.[1] ?? 'server';
  fs.mkdirSync(dist, { recursive: true });
  for (const entry of fs.readdirSync(dist)) {
    if (ownerOf(entry) === part) fs.rmSync(join(dist, entry), { recursive: true, force: true });
  }
}

function build(parts = Object.keys(PARTS)) {
  for (const part of parts) {
    const stamp = join(dist, `.${part}-sources`);
    const digest = digestOf([...PARTS[part].sources, 'package-lock.json']);
    if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) continue;
    console.error(`Building Beadle's ${part}…`);
    removeOutput(part);
    PARTS[part].make();
    fs.writeFileSync(stamp, digest);
  }
}

/** Installs and builds whatever is missing or out of date. */
function ensureReady(parts) {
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
  build(parts);
}

module.exports = { build, ensureReady };
