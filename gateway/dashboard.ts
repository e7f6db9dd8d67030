import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { type HttpServer, pathOf } from '../platform/http/http-server';
import { type Handler, send, sendNotFound } from '../platform/http/messages';

const BUILT = join(dirname(require.resolve('beadle/package.json')), 'dist', 'dashboard');

const PAGES = ['/', '/log', '/deliveries', '/audit', '/rules', '/admin', '/account', '/invitation'];
const SECTIONS = ['/log/*', '/posts/*', '/members/*', '/rules/*', '/admin/*'];

const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const policy = (nonce: string) =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

async function sendPage(response: ServerResponse, status: number): Promise<void> {
  const nonce = randomBytes(16).toString('base64');
  const page = await readFile(join(BUILT, 'index.html'), 'utf8');
  response.setHeader('content-security-policy', policy(nonce));
  response.setHeader('cache-control', 'no-store');
  response.setHeader('referrer-policy', 'same-origin');
  send(response, status, 'text/html; charset=utf-8', page.replaceAll('NONCE_OF_THIS_RESPONSE', nonce));
}

/** An asset's name holds a hash of its content, so it is compressed once and may be cached for good. */
function assetHandler(): Handler {
  const compressed = new Map<string, Buffer>();
  return async (request, response) => {
    const name = /^\/assets\/(\w[\w.-]*)$/.exec(pathOf(request))?.[1] ?? '';
    const file = join(BUILT, 'assets', name);
    const contentType = CONTENT_TYPES[extname(name)];
    if (!contentType || !existsSync(file)) return sendNotFound(response);

    const takesGzip = /\bgzip\b(?!;q=0(?:\.0*)?(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
    if (takesGzip && !compressed.has(name)) compressed.set(name, await promisify(gzip)(await readFile(file)));
    const body = (takesGzip && compressed.get(name)) || (await readFile(file));
    if (takesGzip) response.setHeader('content-encoding', 'gzip');
    response.setHeader('vary', 'accept-encoding');
    response.setHeader('cache-control', 'public, max-age=31536000, immutable');
    send(response, 200, contentType, body);
  };
}

/** The page holds no data, so anyone may load it. It asks who is signed in. */
export function serveDashboard(http: HttpServer): void {
  for (const path of [...PAGES, ...SECTIONS]) http.route(path, (_, response) => sendPage(response, 200));
  http.notFound = ({ headers }, response) =>
    headers.accept?.includes('text/html') ? sendPage(response, 404) : sendNotFound(response);
  http.route('/assets/*', assetHandler());
  http.route('/licences.txt', async (_, response) => {
    send(response, 200, 'text/plain; charset=utf-8', await readFile(join(BUILT, 'licences.txt')));
  });
}
