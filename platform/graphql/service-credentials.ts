import type { IncomingHttpHeaders } from 'node:http';
import { sameSecret } from '../digest';
import { ApiError } from '../errors';
import type { Viewer } from '../viewer';

const SECRET_HEADER = 'beadle-service-secret';
const VIEWER_HEADER = 'beadle-viewer';
/** The same secret under another name, so that a viewer which a router passes on from its client is not believed. */
const ROUTER_HEADER = 'beadle-router-secret';

export function credentialHeaders(secret: string, viewer: Viewer): Record<string, string> {
  return {
    [SECRET_HEADER]: secret,
    [VIEWER_HEADER]: Buffer.from(JSON.stringify(viewer)).toString('base64url'),
  };
}

export function isFromRouter(headers: IncomingHttpHeaders, secret: string): boolean {
  return ROUTER_HEADER in headers && sameSecret(String(headers[ROUTER_HEADER]), secret);
}

/** Only a holder of the shared secret is believed about who the viewer is. */
export function viewerFromHeaders(headers: IncomingHttpHeaders, secret: string): Viewer {
  const viewer = headers[VIEWER_HEADER];
  if (!sameSecret(String(headers[SECRET_HEADER] ?? ''), secret) || typeof viewer !== 'string') {
    throw new ApiError(
      'UNAUTHENTICATED',
      `A subgraph answers only Beadle's own processes, and a router that sends their secret as "${ROUTER_HEADER}".`,
    );
  }
  return JSON.parse(Buffer.from(viewer, 'base64url').toString()) as Viewer;
}
