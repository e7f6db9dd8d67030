import type { IncomingMessage } from 'node:http';
import { ApiError } from '../../platform/errors';
import { networkOf } from '../../platform/network';
import type { Settings } from '../../platform/settings';

/** Another site's page cannot add a header without asking first, and the gateway never agrees. */
const DASHBOARD_HEADER = 'x-beadle-dashboard';

const parsed = (address: string) => (URL.canParse(address) ? new URL(address) : undefined);

/** Beadle as browsers reach it, perhaps through a proxy. */
export class Site {
  private readonly publicUrl: URL | undefined;

  constructor(private readonly settings: Pick<Settings, 'publicUrl' | 'proxyHops'>) {
    this.publicUrl = parsed(settings.publicUrl ?? '');
  }

  /** The address of the page that sent a request. Refuses any but Beadle's own, since browsers add cookies by themselves. */
  pageOf({ headers }: IncomingMessage, transport: 'http' | 'websocket' = 'http'): URL {
    if (transport === 'http' && headers[DASHBOARD_HEADER] !== '1') {
      throw new ApiError('FORBIDDEN', `A session needs the header "${DASHBOARD_HEADER}: 1".`);
    }
    // A browser always names the origin. A WebSocket has no other proof.
    const assumed = transport === 'http' ? (this.publicUrl?.origin ?? `http://${headers.host}`) : '';
    const page = parsed(headers.origin ?? assumed);
    if (page && this.isOwn(page, headers.host)) return page;
    throw new ApiError(
      'FORBIDDEN',
      "A session works only from Beadle's own pages. Behind a proxy, set BEADLE_PUBLIC_URL to their address.",
    );
  }

  /** Each trusted proxy has appended the address that it saw. Anything before those is the client's own word. */
  clientOf({ headers, socket }: IncomingMessage): string {
    const forwarded = String(headers['x-forwarded-for'] ?? '').split(',');
    const { proxyHops } = this.settings;
    const written = proxyHops > 0 ? (forwarded.slice(-proxyHops)[0] ?? '') : '';
    const withoutPort = written.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
    return networkOf(withoutPort) ?? networkOf(socket.remoteAddress ?? '') ?? 'unknown';
  }

  private isOwn(page: URL, host: string | undefined): boolean {
    if (page.host === this.publicUrl?.host) return page.origin === this.publicUrl.origin;
    return /^https?:$/.test(page.protocol) && page.host === parsed(`${page.protocol}//${host}`)?.host;
  }
}
