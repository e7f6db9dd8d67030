import type { IncomingMessage, ServerResponse } from 'node:http';

type Purpose = 'session' | 'browser';

const isSecure = (page: URL) => page.protocol === 'https:';

/** Browsers share cookies between a host's ports, so the name holds the port. */
function nameOf(purpose: Purpose, page: URL): string {
  return `${isSecure(page) ? '__Host-' : ''}beadle-${purpose}${page.port && `-${page.port}`}`;
}

export function hasSessionCookie({ headers }: IncomingMessage): boolean {
  return /(?:^|;)\s*(?:__Host-)?beadle-session\b/.test(headers.cookie ?? '');
}

export function readCookie({ headers }: IncomingMessage, purpose: Purpose, page: URL): string | undefined {
  return new RegExp(`(?:^|;)\\s*${nameOf(purpose, page)}=([\\w.-]+)`).exec(headers.cookie ?? '')?.[1];
}

export function writeCookie(
  response: ServerResponse,
  purpose: Purpose,
  page: URL,
  { value, lifeMs }: { value: string; lifeMs: number },
): void {
  const attributes = `Path=/; Max-Age=${lifeMs / 1000}; HttpOnly; SameSite=Strict${isSecure(page) ? '; Secure' : ''}`;
  response.appendHeader('set-cookie', `${nameOf(purpose, page)}=${value}; ${attributes}`);
}
