import type { IncomingHttpHeaders } from 'node:http';
import { sameSecret } from '../digest';
import { ApiError } from '../errors';
import { REQUEST_ID_HEADER } from '../http/request-record';
import type { Viewer } from '../viewer';

const SECRET_HEADER = 'beadle-service-secret';
const VIEWER_HEADER = 'beadle-viewer';

export function credentialHeaders(secret: string, viewer: Viewer): Record<string, string> {
  return {
    [SECRET_HEADER]: secret,
    ...(viewer.requestId && { [REQUEST_ID_HEADER]: viewer.requestId }),
    [VIEWER_HEADER]: Buffer.from(JSON.stringify(viewer)).toString('base64url'),
  };
}

/** Only a holder of the shared secret is believed about who the viewer is. */
export function viewerFromHeaders(headers: IncomingHttpHeaders, secret: string): Viewer {
  const viewer = headers[VIEWER_HEADER];
  if (!sameSecret(String(headers[SECRET_HEADER] ?? ''), secret) || typeof viewer !== 'string') {
    throw new ApiError('UNAUTHENTICATED', 'A subgraph answers only the gateway and the other services.');
  }
  return JSON.parse(Buffer.from(viewer, 'base64url').toString()) as Viewer;
}
