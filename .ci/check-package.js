// Installs Beadle outside the checkout, from a tarball and from a git URL, and has each moderate a post.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { pathToFileURL } = require('node:url');

const root = join(__dirname, '..');
const scratch = fs.mkdtempSync(join(tmpdir(), 'beadle-package-'));
const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--loglevel=error'], {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    if (line.startsWith('Beadle is running at ')) return line.split(' ').at(-1);
  }
  throw new Error('Beadle ended before it was ready.');
}

async function check(name, source) {
  const folder = fs.mkdtempSync(join(scratch, 'user-'));
  fs.writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', '--prefer-offline', source);

  const env = { PATH: process.env.PATH, PORT: '0', BEADLE_ADMIN_TOKEN: 'check' };
  const server = spawn(join(folder, 'node_modules', '.bin', 'beadle'), ['serve'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  try {
    const url = await addressOf(server);
    const query =
      'mutation { submitPost(input: { id: "1", content: "viagra viagra viagra", author: { id: "1" } }) { inspection { verdict } } }';
    const answer = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { authorization: 'Bearer check' },
      body: JSON.stringify({ query }),
    });
    assert.deepEqual(await answer.json(), { data: { submitPost: { inspection: { verdict: 'HOLD' } } } });
    assert.match(await (await fetch(`${url}/explorer`)).text(), /Beadle explorer/);
    const [, script] = /src="(\/assets\/[^"]+\.js)"/.exec(await (await fetch(url)).text());
    assert.match((await fetch(url + script)).headers.get('content-type'), /javascript/);
    assert.match(await (await fetch(`${url}/licences.txt`)).text(), /@mantine\/core/);
    const { BeadleClient } = createRequire(join(folder, 'forum.js'))('beadle/client');
    const draft = { content: 'viagra viagra viagra', author: { id: '2' } };
    assert.equal((await new BeadleClient({ url, token: 'check' }).screenPost(draft)).verdict, 'HOLD');
    console.log(`Installed from ${name}, Beadle serves.`);
  } finally {
    server.kill();
    await exited;
  }
}

async function main() {
  const tarball = npm(root, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1);
  await check('a tarball', join(scratch, tarball));
  await check('a git URL', `git+${pathToFileURL(root)}`);
}

void main().finally(() => fs.rmSync(scratch, { recursive: true, force: true }));
