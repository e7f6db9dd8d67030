import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useBeadle } from '../support/beadle';
import { ROOT } from '../support/processes';

const beadle = useBeadle();
const get = (path, headers = {}) => fetch(beadle.url + path, { headers, redirect: 'manual' });

test.each(['/', '/log?q=a', '/posts/a%2Fb', '/rules/history/3', '/invitation'])(
  '%s is the dashboard',
  async (path) => {
    const response = await get(path);

    expect(response.status).toBe(200);
    expect(await response.text()).toContain('<title>Beadle</title>');
  },
);

test.each(['/nothing', '/logs', '/posts', '/assets/', '/assets/none.js', '/assets/..%2Findex.html'])(
  'nothing is served at %s',
  async (path) => {
    expect((await get(path)).status).toBe(404);
  },
);

test('each page has a strict policy, with a nonce of its own', async () => {
  const nonces = new Set();
  for (const response of [await get('/'), await get('/')]) {
    const policy = response.headers.get('content-security-policy');
    const [, nonce] = /'nonce-([^']+)'/.exec(policy);
    nonces.add(nonce);

    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toContain('unsafe');
    expect(response.headers.get('cache-control')).toBe('no-store');
    expect(await response.text()).toContain(`nonce="${nonce}"`);
  }
  expect(nonces.size).toBe(2);
});

test('assets are cached for good, and compressed for those who can take it', async () => {
  const [, script] = /src="([^"]+\.js)"/.exec(await (await get('/')).text());
  const packed = await get(script, { 'accept-encoding': 'gzip, br' });
  const plain = await get(script, { 'accept-encoding': 'gzip;q=0' });

  expect(packed.headers.get('cache-control')).toContain('immutable');
  expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
  expect((await packed.text()) === (await plain.text())).toBe(true);
});

test('an operation that names an unknown field fails the check', () => {
  const folder = mkdtempSync(join(tmpdir(), 'beadle-operations-'));
  writeFileSync(join(folder, 'page.tsx'), 'graphql(`query Who { viewer { rolle } }`);');
  const check = spawnSync(process.execPath, [join(ROOT, 'scripts/check-operations.js'), folder], {
    encoding: 'utf8',
  });
  rmSync(folder, { recursive: true });

  expect(check.status).toBe(1);
  expect(check.stderr).toContain('Cannot query field "rolle"');
});
