import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { HttpServer } from '../platform/http/http-server';
import { send } from '../platform/http/messages';

const BUILT = join(__dirname, '..', 'explorer');

const FILES = [
  ['/explorer', 'index.html', 'text/html; charset=utf-8'],
  ['/explorer/main.js', 'main.js', 'text/javascript; charset=utf-8'],
  ['/explorer/main.css', 'main.css', 'text/css; charset=utf-8'],
] as const;

const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The page holds no data, so it needs no token. It asks for one. */
export function serveExplorer(http: HttpServer): void {
  for (const [path, file, contentType] of FILES) {
    http.route(path, async (_, response) => {
      response.setHeader('content-security-policy', POLICY);
      send(response, 200, contentType, await readFile(join(BUILT, file)));
    });
  }
}
